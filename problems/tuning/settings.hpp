#pragma once

#include <cstdint>

#include "pqqa/core/settings.hpp"

// The built-in problems' tuned constants. docs/benchmarks.md marks the instances that they were
// tuned on. Changing one changes the solution that a seed gives.

namespace pqqa::tuning {

// Independent set and clique

/// The paper's λ = 2 stands in both triangles of the matrix, so a pair costs 4.
inline constexpr double kPaperPairPenalty = 4;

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

/// Where even a greedy set meets this share of the cliques of a cover, as in sparse graphs made
/// from formulas, most members can move about within their clique. Free swaps would only stir up
/// heat there.
inline constexpr double kNearlyAllCliques = 0.9;
inline constexpr std::int64_t kHighestFormulaDegree = 32;
inline constexpr SetRegime kLooseSets{kSmallSets.dynamics, 1.7};
/// From this density, a graph's complement is about as small as the graph.
inline constexpr double kLeastComplementedDensity = 0.4;

// Max cut

/// The paper starts γ at -20 on "larger graphs" and at -5 on the rest. What calls for the lower
/// start is the pull on a node, which grows with the size of its random graphs.
inline constexpr double kStrongPull = 8;

// Partition

/// A border has few variables and wide plateaus, so its anneal covers a wide range.
inline constexpr Dynamics kTwoWay{.hot = 0.35, .cold = 0.08, .settle = 0.03};

// QUBO

/// Each move of the tabu search looks at every variable, which pays only where they are few.
inline constexpr double kQuboPolishShare = 0.5;
inline constexpr double kQuboPolishedVariables = 500;

}  // namespace pqqa::tuning
