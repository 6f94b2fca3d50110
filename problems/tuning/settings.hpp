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
/// Among a few nodes of uneven weight, no single move keeps the balance. Branch and bound mostly
/// ends within this work up to so many nodes.
inline constexpr std::int32_t kLargestBranched = 24;
inline constexpr double kBranchingWork = 2e7;

// QUBO

/// Trying all settings of so many variables takes a few milliseconds, and so do the groups.
inline constexpr std::int32_t kLargestEnumerated = 20;
inline constexpr std::int32_t kEnumeratedGroup = 16;
inline constexpr int kEnumeratedGroups = 12;
/// Among more variables, a random group too rarely holds those that belong together.
inline constexpr std::int32_t kMostVariablesForGroups = 96;

// Tours and assignments

/// Beyond this, compiling takes tenths of a second, and the local search alone does no worse.
inline constexpr std::int32_t kLargestAnnealedPermutation = 60;
inline constexpr std::int32_t kNearCities = 10;
inline constexpr std::int32_t kLongestKickedStretch = 50;
/// Each round first looks at every city, which this makes a small part of the shortest.
inline constexpr double kTourWorkPerCity = 50;

}  // namespace pqqa::tuning
