#pragma once

#include "pqqa/core/formula/tape.hpp"

namespace pqqa::compiled {

/// When products of two long sums are multiplied out, if the result fits.
enum class Expansion {
  where_it_pays,  // a square that few others overlap is cheaper to update as it stands
  always,
};

/// The tape as a formula: chains of sums merged, zeros dropped, and products of inputs reduced by
/// x² = x and by the rule that a variable has one value at a time.
Formula lower(const Tape& tape, Expansion expansion = Expansion::where_it_pays);

}  // namespace pqqa::compiled
