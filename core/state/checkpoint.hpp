#pragma once

#include <cstdint>
#include <string>

#include "pqqa/core/problem.hpp"

namespace pqqa {

/// The format that new runs write. A resumed run keeps the version that it began with, and with it
/// the rules of that version's engines.
inline constexpr int kCheckpointVersion = 2;

/// A saved run. The file is the line "pqqa checkpoint\n", these fields as
/// an Archive, and a CRC-32 of all that.
struct Checkpoint {
  std::int32_t version = kCheckpointVersion;
  std::uint64_t fingerprint = 0;
  Options options;  // those that shape the search; the others keep their defaults
  Labels best;      // in the user's variables, whatever `state` holds
  /// Of each process's rounds, which work on the reduced problem if there is one.
  std::vector<std::string> states;
};

/// A hash of the problem's variables, energy and way of scoring. Stored checkpoints depend on it,
/// so it must not change; nor must what it reads: structure(), metrics() and random_labels().
std::uint64_t fingerprint(const Problem& problem);

/// The file's bytes.
std::string encode_checkpoint(Checkpoint checkpoint);

/// Throws InputError for a file that is missing, damaged, of a later format or of another problem.
Checkpoint load_checkpoint(const std::string& path, std::uint64_t expected_fingerprint);

/// `given`, with the saved run's value for every option that shapes the search and is left at its
/// default. Throws OptionError where the two disagree; only the steps may change.
Options resumed_options(Options given, const Options& saved);

}  // namespace pqqa
