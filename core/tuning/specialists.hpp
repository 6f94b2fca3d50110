#pragma once

#include <cstdint>

#include "pqqa/optim/adjacency.hpp"

// The tuned constants of the specialists, and of their contest with the annealer. Work is in rough
// nanoseconds.

namespace pqqa::tuning {

// The contest

/// One that has long been behind keeps this share, since some searches show nothing until they win.
inline constexpr double kOutsiderShare = 0.2;
/// Beyond so many variables, one long anneal wins although short ones lose, so the specialists'
/// shares shrink by the square. On a graph with locality they do not.
inline constexpr double kFullReach = 3000;
/// Beyond these, without locality and with it, they are not worth their memory.
inline constexpr Node kLargestContest = 50'000;
inline constexpr Node kLargestLocalContest = 250'000;
/// A time limit must leave room for so many passes over the instance.
inline constexpr double kPassesForSpecialists = 1000;
/// Early rounds are as long as in a run of so many times what has been spent.
inline constexpr double kSpecialistGrowth = 3;
inline constexpr double kLeastSpecialistWork = 3e5;
/// The longest rounds of a search that soon forgets its past, and of one that learns.
inline constexpr double kShortRound = 0.03;
inline constexpr double kLongRound = 0.25;

// Independent sets

/// From this density, a matrix of bits is no larger than the lists of neighbours.
inline constexpr double kLeastDenseSets = 1.0 / 32;
/// The penalties fade just so fast that this share of the nodes has one.
inline constexpr double kPenalizedShare = 0.75;
/// Once the mean weight of an edge is this share of the nodes, each keeps the second share.
inline constexpr double kHeaviestEdges = 0.5;
inline constexpr double kKeptEdgeWeight = 0.3;
/// A cover by cliques is worth a search if a set meets this share of them.
inline constexpr double kLeastCliquesMet = 0.6;
inline constexpr double kCoveringWork = 1e8;

// Recombination

/// A variable is eliminated exactly if it has at most so many neighbours left.
inline constexpr int kEliminationWidth = 9;
/// With more couplings per variable than this, the clusters are too entangled to eliminate.
inline constexpr double kHighestBredDegree = 8;
/// Of a round, the anneals that found the population take the first share, and its breeding at most
/// the second.
inline constexpr double kFoundingShare = 0.5;
inline constexpr double kBreedingShare = 2;
/// A longer round has both more members and better ones.
inline constexpr double kStepsPerMemberSquared = 10;
inline constexpr double kMostMembers = 64;
/// A member is crossed with so many others, or up to two more.
inline constexpr int kFewestMates = 3;
/// The share of children that are also improved variable by variable, which costs far more.
inline constexpr double kLoneRecombinations = 0.1;

}  // namespace pqqa::tuning
