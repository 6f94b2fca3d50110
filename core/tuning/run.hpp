#pragma once

#include <cstddef>
#include <cstdint>

#include "pqqa/core/settings.hpp"

// The tuned constants of a run on the fused or the autograd engine. Work is in rough nanoseconds.
// Changing one changes the solution that a seed gives.

namespace pqqa::tuning {

// Motion

/// Categorical variables want longer strides than Dynamics' defaults, since a rival has to climb
/// all the way from 0.
inline constexpr Dynamics kCategorical{.learning_rate = 0.8,
                                       .friction = 0.17,
                                       .temperature = 0.001,
                                       .hot = 0.58,
                                       .cold = 0.2,
                                       .settle = 0.1};
/// The stiffness up to which full steps are stable.
inline constexpr double kStableStiffness = 5;
/// Without Adam's division by the gradient's size, the paper's rates would be far too long.
inline constexpr double kLangevinRate = 0.01;
/// Drawing noise costs as much as the rest of a step, and momentum evens out the gaps.
inline constexpr int kNoisePeriod = 8;

// Replicas

/// The paper runs 100 or 1000. Categorical problems need the latter, where it takes seconds.
inline constexpr int kPaperReplicas = 100;
inline constexpr int kMorePaperReplicas = 1000;
inline constexpr double kSmallStepWork = 2000;
/// Anneals of so many variables all end alike, so the threads make a single one longer.
inline constexpr Node kSelfAveraging = 50'000;
/// Without a time limit the answer must not depend on the threads, so the count is one of these.
inline constexpr int kCheapReplicas = 8;
inline constexpr int kCostlyReplicas = 2;
inline constexpr double kCostlyStepWork = 2e5;
/// Each autograd call has a fixed cost, which small problems spread over more replicas.
inline constexpr double kAutogradStepWork = 8000;
inline constexpr int kFewestTensorReplicas = 4;
inline constexpr int kMostAutogradReplicas = 64;
/// A guess at what keeps a GPU busy; it has never been measured.
inline constexpr std::int64_t kValuesToFillDevice = 1 << 22;
inline constexpr int kMostDeviceReplicas = 256;
/// Each wanted solution gets a replica, up to so many.
inline constexpr int kMostReplicasForSolutions = 64;

// Steps

inline constexpr double kPaperSteps = 3000;
/// Without a limit, a small instance should take a fraction of a second and a large one seconds.
inline constexpr std::int64_t kLeastFusedSteps = 10000;
inline constexpr double kFusedStepsPerVariable = 100;
inline constexpr double kLeastAutogradSteps = 1000;
inline constexpr double kAutogradStepsPerVariable = 20;
inline constexpr double kLongestRunWork = 1e10;
/// Between looks at the clock: long enough for threads to meet rarely, short enough to stop in
/// time. The paper's relaxed steps cost ten times the estimate.
inline constexpr double kBatchWork = 2e6;
inline constexpr double kPaperBatchWork = 2e5;
/// A device runs ahead of the host, and has to be waited for after each batch.
inline constexpr std::int64_t kDeviceBatch = 32;

// Deadlines

/// What it takes to start a replica: mostly fresh memory, and in an engine with a row of replicas
/// per cell, a cache miss for each value too. Measured on graphs of 200,000 nodes.
inline constexpr double kStartingWorkPerCell = 20;
inline constexpr double kStartingWorkPerRowCell = 90;
inline constexpr double kStartingWorkPerArc = 2;
/// With less time than this per cell and arc, measuring a structure's settings on its gradients
/// would be cut short before it told more than the structure's pull.
inline constexpr double kLeastMeasuringWork = 200;

// Rounds

/// Below these an anneal is a mere descent. Relaxed steps creep where rounded ones leap.
inline constexpr double kShortestAnneal = 100;
inline constexpr double kShortestRelaxedAnneal = 500;
inline constexpr double kShortestAttempt = 400;
inline constexpr double kShortestFreshAnneal = 1000;
/// The larger the instance, the less its anneals differ and the less a restart is worth: the
/// shortest fresh anneal is the square of the variables over this.
inline constexpr double kRestartDivisor = 100;
/// The most that the first anneal, which tells what a step costs, may take of the budget.
inline constexpr double kProbeShare = 0.1;
/// The longest ordinary round is the budget over these, so that luck gets several chances. Weights
/// change only between anneals, so they need many.
inline constexpr double kFewestFreshRounds = 16;
inline constexpr double kFewestAttemptRounds = 8;
inline constexpr double kFewestLearningRounds = 12;
/// Early anneals take this multiple of all before, so that a target is met soon.
inline constexpr double kGrowth = 3;
inline constexpr double kLearningGrowth = 0.25;
/// The share of the budget that first builds on the user's own solution.
inline constexpr double kInitialShare = 0.25;
/// Re-anneals get this share of the fresh anneal before, and go back so far along the schedule.
inline constexpr double kReheatShare = 0.2;
inline constexpr double kLeastReheat = 0.3;
inline constexpr double kMostReheat = 0.8;
/// On a larger instance without locality, one longer anneal gains more than any re-anneal.
inline constexpr Node kLargestReheated = 5000;
/// A patch of this many variables is solved well within these steps.
inline constexpr Node kPatchSize = 400;
inline constexpr double kLongestPatchAnneal = 2000;
/// Patches pay where their walls leave this share of the variables free.
inline constexpr double kLeastFreeShare = 0.66;

// Solutions

/// Enough variety for a problem that recombines them.
inline constexpr std::size_t kElites = 12;
/// Two solutions of a larger instance without locality differ in one group, which is all of it.
inline constexpr Node kLargestMerged = 50'000;
/// The leaders that get a polish. Solving the reals of one takes hundreds of gradients.
inline constexpr int kFusedFinishers = 16;
inline constexpr int kAutogradFinishers = 8;
inline constexpr int kFinishersWithReals = 2;
/// The default polish. A few calls cover a small problem's neighbours; and the anneals of a
/// permutation end much alike, so that variety has to come from the polish.
inline constexpr std::int64_t kSmallDomain = 64;
inline constexpr double kLongPolishShare = 0.5;
inline constexpr double kShortPolishShare = 0.05;

/// Each move of a quadratic's tabu search looks at every variable, which pays only where they are
/// few.
constexpr double tabu_share(Node variables) {
  constexpr double kMostVariables = 1000;
  return kLongPolishShare * (variables > kMostVariables ? kMostVariables / variables : 1);
}

}  // namespace pqqa::tuning
