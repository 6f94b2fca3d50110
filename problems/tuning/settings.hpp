#pragma once

#include <cstdint>

#include "pqqa/core/tuning/sets.hpp"

// The built-in problems' tuned constants. docs/benchmarks.md marks the instances that they were
// tuned on. Changing one changes the solution that a seed gives.

namespace pqqa::tuning {

// Independent set and clique

/// The paper's λ = 2 stands in both triangles of the matrix, so a pair costs 4.
inline constexpr double kPaperPairPenalty = 4;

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

}  // namespace pqqa::tuning
