#pragma once

#include <functional>
#include <optional>

#include "pqqa/core/control.hpp"
#include "pqqa/core/state/checkpoint.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa {

/// Where a run comes from and when it is saved. In a team, one file holds every process's state.
class Persistence {
 public:
  /// For a run that is neither saved nor resumed.
  Persistence() = default;

  /// Gives the problem's fingerprint on the device of these options.
  using TakeFingerprint = std::function<Fingerprint(const Options&)>;

  /// Opens the checkpoint to resume, if any, and gives `options` the values of the saved run.
  /// In a team, also checks that every process has the same problem and options.
  Persistence(const TakeFingerprint& take_fingerprint, Options& options);

  /// Whether the run's state has to fit that of another run or process.
  [[nodiscard]] bool is_shared() const { return shared_; }

  [[nodiscard]] int version() const { return version_; }

  /// Saves or restores the state of this process's search.
  using Transfer = std::function<void(Archive&)>;

  void resume(const Transfer& state, const Options& options);

  /// Saves the run if that is due. `best` gives the best solution in the user's variables.
  void save(const Transfer& state, const std::function<Labels()>& best, const Options& options,
            Control& control, bool last);

 private:
  void open(const TakeFingerprint& take_fingerprint, Options& options);
  void require_agreement(Options options);

  bool shared_ = false;
  int version_ = kCheckpointVersion;
  Fingerprint fingerprint_;
  std::optional<std::string> resumed_state_;
  double next_save_ = 0;
};

}  // namespace pqqa
