#pragma once

#include <vector>

#include "pqqa/core/effort.hpp"
#include "pqqa/optim/adjacency.hpp"

namespace pqqa {

/// What it costs to flip any set of variables. Flipping none costs nothing.
struct FlipCosts {
  Adjacency pattern;          // its rows need not be sorted
  std::vector<double> apart;  // per arc: if just one end flips
  std::vector<double> alone;  // per variable: if it flips
};

/// The cheapest flips, as 0s and 1s, by eliminating one variable after another. Where each that is
/// left has more than `width` neighbours, one is held as it is; with none held the answer is exact.
/// Flips nothing once the run has stopped.
Labels cheapest_flips(const FlipCosts& costs, int width, Effort& effort);

}  // namespace pqqa
