#pragma once

#include <cstdint>
#include <string>

#include "pqqa/core/state/fingerprint.hpp"

namespace pqqa {

/// The format that new runs write. A resumed run keeps the version that it began with, and with it
/// the rules of that version's engines.
inline constexpr int kCheckpointVersion = 2;

/// A saved run. The file is the line "pqqa checkpoint\n", these fields as
/// an Archive, and a CRC-32 of all that.
struct Checkpoint {
  std::int32_t version = kCheckpointVersion;
  Fingerprint fingerprint;
  Options options;  // those that shape the search; the others keep their defaults
  Labels best;      // in the user's variables, whatever `state` holds
  /// Of each process's rounds, which work on the reduced problem if there is one.
  std::vector<std::string> states;
};

/// The file's bytes.
std::string encode_checkpoint(Checkpoint checkpoint);

/// Throws InputError for a file that is missing, damaged or of a later format.
Checkpoint load_checkpoint(const std::string& path);

/// `given`, with the saved run's value for every option that shapes the search and is left at its
/// default. Throws OptionError where the two disagree; only the steps and the index of the
/// device may change.
Options resumed_options(Options given, Options saved);

}  // namespace pqqa
