#pragma once

#include <cstdint>

#include "pqqa/core/settings.hpp"

// The tuned constants for independent sets, whether they come as a graph or as a formula.
// `./run bench regimes` fits the two thresholds between the regimes.

namespace pqqa::tuning {

struct SetRegime {
  Dynamics dynamics;
  /// Just above 1, swapping one node for another costs next to nothing, as random graphs need.
  double penalty;
};

/// A small graph is solved by many tries over a wide range.
inline constexpr SetRegime kSmallSets{{.learning_rate = 0.38,
                                       .friction = 0.11,
                                       .temperature = 0.001,
                                       .hot = 0.33,
                                       .cold = 0.16,
                                       .settle = 0.03},
                                      1.005};
/// A large one by one slow anneal over the range in which it freezes.
inline constexpr Node kLargeSetGraph = 2000;
inline constexpr SetRegime kLargeSparseSets{{.learning_rate = 0.38,
                                             .friction = 0.11,
                                             .temperature = 0.001,
                                             .hot = 0.3,
                                             .cold = 0.2,
                                             .settle = 0.06},
                                            1.005};
/// Few of a dense graph's nodes are free to move, so they need long strides.
inline constexpr std::int64_t kDenseDegree = 40;
inline constexpr SetRegime kLargeDenseSets{{.learning_rate = 1.4,
                                            .friction = 0.139,
                                            .temperature = 0.001,
                                            .hot = 1.15,
                                            .cold = 0.55,
                                            .settle = 0.05},
                                           1.017};
/// A tabu walk is strong on graphs up to this size, and loses its way on larger ones.
inline constexpr double kLargestWalkedGraph = 1500;
inline constexpr double kSetPolishShare = 0.5;
/// Each walk by insertions draws its temperature from this range, in typical weights.
inline constexpr double kLeastInsertionHeat = 0.08;
inline constexpr double kMostInsertionHeat = 0.22;

}  // namespace pqqa::tuning
