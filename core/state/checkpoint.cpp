#include "pqqa/core/state/checkpoint.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>
#include <string_view>

#include "pqqa/optim/support/archive.hpp"

namespace pqqa {
namespace {

constexpr std::string_view kMagic = "pqqa checkpoint\n";

/// Calls visit(name, member pointer) for each option that must stay the same when a run resumes.
template <typename Visit>
void for_each_binding_option(const Visit& visit) {
  visit("preset", &Options::preset);
  visit("engine", &Options::engine);
  visit("device", &Options::device);
  visit("seed", &Options::seed);
  visit("replicas", &Options::replicas);
  visit("learning_rate", &Options::learning_rate);
  visit("temperature", &Options::temperature);
  visit("gamma_min", &Options::gamma_min);
  visit("gamma_max", &Options::gamma_max);
  visit("entropy_power", &Options::entropy_power);
  visit("diversity", &Options::diversity);
  visit("weight_decay", &Options::weight_decay);
  visit("penalty", &Options::penalty);
  visit("gradient", &Options::gradient);
  visit("update", &Options::update);
  visit("map", &Options::map);
  visit("solutions", &Options::solutions);
  visit("min_distance", &Options::min_distance);
  visit("exchange_period", &Options::exchange_period);
  visit("polish", &Options::polish);
  visit("reduce", &Options::reduce);
  visit("cooperate", &Options::cooperate);
  visit("initial", &Options::initial);
}

void transfer(Archive& archive, Checkpoint& checkpoint) {
  archive(checkpoint.fingerprint.hash, checkpoint.best, checkpoint.options.steps,
          checkpoint.options.time_limit, checkpoint.options.target);
  for_each_binding_option(
      [&](const char* /*name*/, auto member) { archive(checkpoint.options.*member); });
  archive(checkpoint.states);
  if (checkpoint.version > 1 && checkpoint.options.device_type() != "cpu") {
    archive(checkpoint.fingerprint.likeness);
  }
}

std::uint32_t checksum(std::string_view bytes) {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::string read_checkpoint_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("cannot be opened: {}", std::strerror(errno)));
  std::string bytes(kMagic.size(), '\0');
  if (!file.read(bytes.data(), std::ssize(bytes)) || bytes != kMagic) {
    throw InputError("is not a pqqa checkpoint");
  }
  return bytes.append(std::istreambuf_iterator<char>(file), {});
}

Checkpoint parse(std::string_view bytes) {
  std::uint32_t stored_checksum = 0;
  std::int32_t version = 0;
  const std::string_view checked = bytes.substr(0, bytes.size() - sizeof(stored_checksum));
  Archive(bytes.substr(checked.size()))(stored_checksum);
  if (checked.size() < kMagic.size() + sizeof(version) || stored_checksum != checksum(checked)) {
    throw InputError("is a damaged checkpoint: its checksum does not match");
  }
  Archive archive(checked.substr(kMagic.size()));
  archive(version);
  if (version < 1 || version > kCheckpointVersion) {
    throw InputError(
        fmt::format("is a checkpoint of format version {}, but this pqqa reads 1 to {}", version,
                    kCheckpointVersion));
  }
  Checkpoint checkpoint{version};
  transfer(archive, checkpoint);
  return checkpoint;
}

}  // namespace

std::string encode_checkpoint(Checkpoint checkpoint) {
  Archive archive;
  archive(checkpoint.version);
  transfer(archive, checkpoint);
  std::string bytes = std::string(kMagic) + archive.bytes();
  Archive trailer;
  std::uint32_t sum = checksum(bytes);
  trailer(sum);
  bytes += trailer.bytes();
  return bytes;
}

Checkpoint load_checkpoint(const std::string& path) {
  try {
    return parse(read_checkpoint_file(path));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path, error.what()));
  }
}

Options resumed_options(Options given, Options saved) {
  const Options defaults;
  if (given.device != defaults.device && given.device_type() == saved.device_type()) {
    saved.device = given.device;
  }
  for_each_binding_option([&](const char* name, auto member) {
    if (given.*member != defaults.*member && given.*member != saved.*member) {
      throw OptionError(
          name, fmt::format("differs from the run in {}; leave it out to resume", given.resume));
    }
    given.*member = saved.*member;
  });
  if (!given.steps) given.steps = saved.steps;
  if (!given.steps && !given.time_limit) given.time_limit = saved.time_limit;
  if (!given.target) given.target = saved.target;
  return given;
}

}  // namespace pqqa
