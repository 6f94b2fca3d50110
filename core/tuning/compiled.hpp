#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

// The tuned constants of the compiled engine. docs/benchmarks.md marks the models that they were
// tuned on. Work is in rough nanoseconds.

namespace pqqa::tuning {

// Compiling

/// Beyond this a single step takes a second, and dense tensor operations do better.
inline constexpr double kMostOperands = 6e7;
/// Over the tape, the formula, its network and a few replicas.
inline constexpr double kBytesPerOperand = 200;
/// Multiplying out products may take about a second.
inline constexpr double kMostExpandedTerms = 8e6;
inline constexpr double kMostTableWork = 6e8;
/// Squares are multiplied out once an input is in so many of them.
inline constexpr double kDenseOverlap = 32;

// The relaxed anneal

/// The first share of it solves the relaxation, which finds the rows' prices.
inline constexpr double kPricingShare = 0.3;
/// γ, in typical costs: slightly negative while pricing, and then growing by this factor.
inline constexpr double kPricingGamma = -0.002;
inline constexpr double kFinalGamma = 0.5;
inline constexpr double kGammaGrowth = 500;
/// The random field, as a multiple of γ, lasts long enough for the multipliers to answer it.
inline constexpr double kFieldStrength = 0.5;
inline constexpr int kFieldPeriod = 50;
/// No one balance of the two steps suits all models, so each lane's is off by up to this factor.
inline constexpr double kBalanceSpread = 2;
/// The balance follows the norms' ratio by this share of the way, within this factor of a cost.
inline constexpr double kBalanceAdoption = 0.3;
inline constexpr double kWidestBalance = 1e3;
/// On autograd, which has no moves to finish with, slack at last counts only this much.
inline constexpr double kLeastLeak = 0.02;
/// With fewer steps it does not get near the relaxation's optimum.
inline constexpr double kFewestRelaxedSteps = 200;

// The walk

/// Temperature, weights and the kind of move are adjusted after so much work.
inline constexpr std::int64_t kTickWork = 4000;
/// The logarithm of the temperature moves by this for each uphill move too many or too few.
inline constexpr double kThermostatGain = 0.02;
/// A violated row's weight grows by this share per tick, and all weights decay in proportion.
inline constexpr double kWeightGrowth = 0.05;
/// The share of the time for which a row may be violated, when hottest.
inline constexpr double kLoosestRows = 0.2;
/// A constraint's rows all grow by this share of that while more are violated than these two
/// allow: a few, and when hottest some more per dial. One that costs so many temperatures counts no
/// longer.
inline constexpr double kCommonGrowth = 0.3;
inline constexpr double kFewViolated = 2;
inline constexpr double kViolatedPerDial = 0.2;
inline constexpr double kHeavyRow = 12;
/// The further decay while all rows hold.
inline constexpr double kFeasibleDecay = 0.5;
/// A weight stays within these multiples of a typical cost per unit of its row.
inline constexpr double kLeastWeight = 0.003;
inline constexpr double kMostWeight = 1e9;
/// Each kind of move keeps this much of the best kind's time, in case it pays later.
inline constexpr double kLeastKindShare = 0.04;
/// A tabu step looks at all neighbours up to so many, and else at a sample.
inline constexpr int kMostNeighbors = 1500;
inline constexpr int kSampledMoves = 48;
/// The range of a peak's softness, in typical changes of one of its terms.
inline constexpr double kLeastSoftness = 0.02;
inline constexpr double kMostSoftness = 0.3;
/// The range of the share of inputs, those of the lowest reduced cost, that a walk keeps to.
inline constexpr double kNarrowestFocus = 0.025;
/// Within a focus, more of the uphill moves are made: by its share to this power, up to a limit.
inline constexpr double kFocusHeat = 0.7;
inline constexpr double kHottestRate = 0.25;
/// An anneal ends this far below the rate at which earlier ones froze, and starts at least this
/// far above its end. Each moves that rate by this share of the way.
inline constexpr double kBelowFreezing = 3;
inline constexpr double kNarrowestRates = 10;
inline constexpr double kFreezingAdoption = 0.5;
/// An anneal of fewer passes over the formula moves it less.
inline constexpr double kTellingPasses = 5000;
inline constexpr double kWarmestEnd = 0.02;
inline constexpr double kColdestRate = 3e-4;

// Methods

/// One way to spend a round.
struct Method {
  bool is_fresh;   // or starts from the best solution
  bool relaxes;    // a relaxed anneal comes first, and the walk finishes each of its lanes
  bool is_tabu;    // or anneals
  bool is_firm;    // its rows only ever grow heavier, so that it keeps to feasible solutions
  bool is_linear;  // the weighted search of core/linear, and none of the above
  double hot;      // the share of uphill moves that the anneal takes at first
  double cold;     // and at last
};

inline constexpr std::array kMethods{
    Method{.is_fresh = true, .hot = 0.03, .cold = 2e-4},
    Method{.is_fresh = true, .relaxes = true, .hot = 0.01, .cold = 3e-4},
    Method{.is_fresh = true, .is_tabu = true},
    Method{.is_fresh = true, .relaxes = true, .is_tabu = true},
    Method{.is_fresh = true, .is_firm = true, .hot = 0.2, .cold = 2e-3},
    Method{.is_firm = true, .hot = 0.03, .cold = 1e-3},
    Method{.is_tabu = true},
    Method{.hot = 5e-3, .cold = 1e-4},
    Method{.is_fresh = true, .is_linear = true},
    Method{.is_linear = true},
};
/// The explorer of core/linear, which has a share of its own.
inline constexpr std::int32_t kTreeMethod = kMethods.size();
inline constexpr std::array<std::int32_t, 2> kRelaxingPair{1, 3};
/// The share of such a round that the relaxed anneal takes.
inline constexpr double kRelaxedShare = 0.5;
/// The share of a walk's time that goes to solving its reals.
inline constexpr double kRealsShare = 0.2;

// Sizes

/// A sum of squares gets a table per variable and square, if that is no larger than these.
inline constexpr std::size_t kMostSquaresCells = 1 << 16;
inline constexpr std::size_t kSquaresCellsPerTerm = 4;
/// Without rows, a change stays tabu for up to so many steps.
constexpr std::int64_t flip_tenure(std::int64_t dials) {
  return std::clamp<std::int64_t>(dials / 4, 2, 20);
}

/// A step is a fixed amount of work: some passes over the formula, within these limits.
inline constexpr double kPassesPerStep = 30;
inline constexpr double kLeastStepWork = 2e4;
inline constexpr double kUsualStepWork = 1e5;
/// Over long linear rows the walk takes this many times its count, which matters beside the trees.
inline constexpr double kLinearWalkCost = 2.5;
/// Without a time limit.
inline constexpr int kCompiledReplicas = 4;
inline constexpr double kLeastCompiledSteps = 1000;
inline constexpr double kCompiledStepsPerInput = 10;
inline constexpr double kShortestRound = 30;
/// An anneal gains from up to so many passes over the formula. A round may take the first share of
/// the budget in any case, and up to the second to get them.
inline constexpr double kUsefulPasses = 3e4;
inline constexpr double kUsualRoundShare = 0.2;
inline constexpr double kLongestRoundShare = 0.4;
/// A round from the best solution gains early or not at all.
inline constexpr double kReuseRoundShare = 0.04;

}  // namespace pqqa::tuning
