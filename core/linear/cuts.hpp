#pragma once

#include <vector>

#include "pqqa/core/linear/simplex.hpp"

namespace pqqa::linear {

/// Says that a sum is at most `high`.
struct Cut {
  std::vector<Entry> entries;
  double high = 0;
  double depth = 0;  // the distance by which it cuts off the relaxation's optimum
};

/// Mixed-integer rounding of the tight rows and of the simplex's own. The cuts hold for every
/// solution within `bounds`; they are the deepest found, and none is nearly parallel to another.
std::vector<Cut> find_cuts(const Program& program, std::span<const Range> bounds, Simplex& simplex,
                           std::int64_t& work);

}  // namespace pqqa::linear
