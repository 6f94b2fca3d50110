#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "pqqa/core/settings.hpp"
#include "pqqa/optim/random.hpp"

// The built-in problems' tuned constants. docs/benchmarks.md marks the instances that they were
// tuned on. Changing one changes the solution that a seed gives.

namespace pqqa::tuning {

// Independent set and clique

/// The paper's λ = 2 stands in both triangles of the matrix, so a pair costs 4.
inline constexpr double kPaperPairPenalty = 4;

/// From this density, a graph's complement is about as small as the graph.
inline constexpr double kLeastComplementedDensity = 0.4;
/// Branch and bound gets this multiple of the work that annealing a neighbourhood would take.
inline constexpr double kCliqueBranchingShare = 4;

// Max cut

/// The paper starts γ at -20 on "larger graphs" and at -5 on the rest. What calls for the lower
/// start is the pull on a node, which grows with the size of its random graphs.
inline constexpr double kStrongPull = 8;

// Colouring

/// For how many moves a node may not return to a colour, while so many nodes are in trouble.
inline int color_tenure(int troubled, Random& random) {
  return 1 + random.below(10) + 3 * std::min(troubled, 200) / 5;
}
/// A round of crossover shares its work among so many children.
inline constexpr double kColoringChildren = 800;
inline constexpr int kGenerationsPerCycle = 10;
/// Parents that agree on this share of the nodes have nothing more to give each other.
inline constexpr double kAlikeColorings = 0.99;

// Partition

/// Each scale within the range is as likely.
inline double drawn_from(std::array<double, 2> range, Random& random) {
  return range[0] * std::pow(range[1] / range[0], random.uniform());
}

/// A border has few variables and wide plateaus, so its anneal covers a wide range.
inline constexpr Dynamics kTwoWay{.hot = 0.35, .cold = 0.08, .settle = 0.03};
/// A cycle that anneals all parts at once draws from these: its first temperature, in pulls; the
/// nodes per part on its coarsest level; and how many nodes of a level a cluster may weigh.
inline constexpr std::array kPartHeats{0.13, 0.42};
inline constexpr std::array kCoarsestPerPart{4.0, 40.0};
inline constexpr std::array kClusterGrowths{4.0, 100.0};
/// With less work per node and arc, coarsening would be most of a cycle.
inline constexpr double kLeastCycleWorkPerEntry = 200;
inline constexpr double kAmpleCycleWork = 2e8;
/// A graph has hubs if a random neighbour has so many times the mean degree.
inline constexpr double kHubSkew = 2.5;
/// So many of those cycles recombine two solutions, and are cooler by this factor.
inline constexpr double kRecombiningShare = 0.65;
inline constexpr double kRecombiningHeat = 0.75;
inline constexpr double kLastPartHeat = 0.3;
/// At first a part may be over its capacity by about this share.
inline constexpr double kWidestOverload = 0.02;
/// In one sweep, the load from which a part charges moves by this share of its overload.
inline constexpr double kPartPriceRate = 0.1;
/// Minimum cuts pay where a border is long and thin. In a denser graph they only take time.
inline constexpr std::int64_t kMostFlowEdgesPerNode = 8;
/// Every cycle by matchings uses them, and this share of those by clusters.
inline constexpr double kFlowingClusterShare = 0.5;
/// On one level they may take this multiple of its anneal among all parts, or else this work.
inline constexpr double kFlowWorkShare = 3;
inline constexpr double kFlowWorkPerEntry = 1000;
/// A graph with more nodes and arcs gets no more work, so that its first cycle ends in time.
inline constexpr double kMostFlowEntries = 5e5;
/// A cut may run through this share of each of its two parts.
inline constexpr std::array kBandShares{0.09, 0.3};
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
