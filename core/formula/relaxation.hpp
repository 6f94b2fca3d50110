#pragma once

#include <vector>

#include "pqqa/core/formula/space.hpp"

namespace pqqa::compiled {

/// A node whose value is paid for by a multiplier within [low, high].
struct Priced {
  Index node;
  double low;
  double high;
  double yield = 0;  // how far the node may stay from 0 per unit of the multiplier, as in a square
  double entry = 1;  // the typical change of the node when one of its inputs crosses its range
  double count = 1;  // of those inputs
};

/// Consecutive multipliers, one per term of a peak, that sum to its weight.
struct PricedPeak {
  std::size_t first;
  std::size_t size;
  double weight;
};

/// A space as a saddle-point problem, with the sizes that steps and weights are measured in. The
/// kinks of the objective get multipliers just as the rows do: a relu, an absolute value, a square
/// or a maximum is the most that a multiplier within some bounds can make of its argument.
struct Relaxation {
  explicit Relaxation(const Space& space);

  /// With the space's nodes, but without those kinks in its objective.
  Formula formula;
  std::vector<Priced> priced;  // the space's rows come first
  std::vector<PricedPeak> peaks;

  /// The typical change of the objective when an input crosses its range.
  double cost = 1;
  // By input, in units of its range.
  std::vector<float> loads;       // Σ |slope| / entry over what is priced
  std::vector<float> curvatures;  // of the rest of the objective
};

}  // namespace pqqa::compiled
