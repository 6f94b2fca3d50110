#include "pqqa/core/state/persistence.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pqqa/core/team.hpp"
#include "pqqa/optim/support/atomic_file.hpp"

namespace pqqa {

Persistence::Persistence(const TakeFingerprint& take_fingerprint, Options& options)
    : shared_(!options.checkpoint.empty() || !options.resume.empty() || options.team != nullptr) {
  if (!shared_) return;
  if (!options.checkpoint.empty() && leads(options.team)) require_writable(options.checkpoint);
  if (options.resume.empty()) {
    fingerprint_ = take_fingerprint(options);
  } else {
    open(take_fingerprint, options);
  }
  if (options.team != nullptr) require_agreement(options);
}

void Persistence::open(const TakeFingerprint& take_fingerprint, Options& options) {
  Checkpoint saved = load_checkpoint(options.resume);
  // The energy's tensors are on the saved run's device, whether or not it is named again.
  if (options.device == Options().device) options.device = saved.options.device;
  fingerprint_ = take_fingerprint(options);
  if (!fingerprint_.matches(saved.fingerprint)) {
    throw InputError(options.resume +
                     ": is a checkpoint of another instance or problem: the fingerprints differ");
  }
  const Team* team = options.team;
  const int processes = team != nullptr ? team->size() : 1;
  if (std::ssize(saved.states) != processes) {
    throw InputError(fmt::format("{}: was saved by {} processes, and cannot be resumed by {}",
                                 options.resume, saved.states.size(), processes));
  }
  version_ = saved.version;
  resumed_state_ = std::move(saved.states[team != nullptr ? team->rank() : 0]);
  options = resumed_options(std::move(options), std::move(saved.options));
  options.validate();
}

void Persistence::require_agreement(Options options) {
  Team& team = *options.team;
  options.device = options.device_type();  // each process may name a GPU of its own
  const std::string own = encode_checkpoint({version_, {}, options}) +
                          (options.checkpoint.empty() ? "unsaved" : "saved");
  const bool same_options = std::ranges::count(team.gather(own), own) == team.size();

  Archive archive;
  archive(fingerprint_);
  const bool same_problem =
      std::ranges::all_of(team.gather(archive.bytes()), [&](const std::string& bytes) {
        Fingerprint theirs;
        Archive{bytes}(theirs);
        return fingerprint_.matches(theirs);
      });
  if (!same_options || !same_problem) {
    throw InputError("the processes were given different problems or options");
  }
}

void Persistence::resume(const Transfer& state, const Options& options) {
  if (!resumed_state_) return;
  try {
    Archive archive(*resumed_state_);
    archive.set_version(version_);
    state(archive);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: cannot be resumed: {}", options.resume, error.what()));
  }
  resumed_state_.reset();
}

void Persistence::save(const Transfer& state, const std::function<Labels()>& best,
                       const Options& options, Control& control, bool last) {
  if (options.checkpoint.empty()) return;
  const double began = control.seconds();
  if (!last && control.largest(next_save_ - began) > 0) return;
  Archive archive;
  archive.set_version(version_);
  state(archive);
  std::vector<std::string> states = options.team != nullptr ? options.team->gather(archive.bytes())
                                                            : std::vector{archive.bytes()};
  if (leads(options.team)) {
    write_atomically(options.checkpoint, encode_checkpoint({version_, fingerprint_, options, best(),
                                                            std::move(states)}));
  }
  // However short the interval, saving takes no more than half of the run.
  const double now = control.seconds();
  next_save_ = now + std::max(options.checkpoint_interval, now - began);
}

}  // namespace pqqa
