#pragma once

#include <array>
#include <cstdint>

// The tuned constants of the methods for linear formulas. docs/benchmarks.md marks the models that
// they were tuned on. Work is in rough nanoseconds.

namespace pqqa::tuning {

/// A search returns after so much work, so that threads keep pace and the clock is heard.
inline constexpr std::int64_t kSliceWork = 30'000;

// The pricer

/// It restarts after so many steps, and one more for every so many that it has taken.
inline constexpr std::int64_t kShortestPricing = 20;
inline constexpr std::int64_t kPricingGrowth = 8;
/// It goes first, and then has this share of the work until the simplex is through.
inline constexpr std::int64_t kFewestPricingSteps = 300;
inline constexpr std::int64_t kMostPricingSteps = 5000;
inline constexpr double kPricingWorkShare = 0.2;

// Cuts

inline constexpr int kWholeCutRounds = 30;
inline constexpr int kPartCutRounds = 6;
/// A round looks for cuts during so many passes over the program, and adds at most so many.
inline constexpr std::int64_t kCuttingPasses = 200;
inline constexpr int kMostCuts = 100;
inline constexpr double kShallowestCut = 1e-4;
/// A cut with more entries than this and a tenth of the columns slows each step too much.
inline constexpr int kDensestCut = 100;
/// Another round follows one that closed this share of the gap, which is taken to be at most the
/// second share of the bound.
inline constexpr double kLeastCutGain = 0.01;
inline constexpr double kUsualGap = 0.05;

// The tree

/// A dive gives up after so many dead ends.
inline constexpr int kBacktracksPerDive = 10;
/// The latest node comes next while it is within this share of the gap above the best.
inline constexpr double kNearNodeShare = 0.5;
/// The chances that a turn to the best node starts a dive by another rule, and drops the guide.
inline constexpr double kDiveShare = 0.03;
inline constexpr double kGuideLoss = 0.3;
/// The whole tree starts again once only this share of its integers is free, or at so many nodes.
inline constexpr double kRestartShare = 0.6;
inline constexpr std::int64_t kMostNodes = 1'000'000;

// Neighbourhoods

/// The whole tree's share of the work, until there are prices and a solution, and afterwards.
inline constexpr double kEarlyWholeShare = 0.7;
inline constexpr double kWholeShare = 0.4;
/// Free integers at first, and as a share of all at most. The number grows by this factor when a
/// neighbourhood is searched in vain, and shrinks when it cannot be finished.
inline constexpr double kFirstNeighborhood = 150;
inline constexpr double kLargestNeighborhood = 0.9;
inline constexpr double kResizing = 1.2;
/// A neighbourhood gets the most of: this work, so many passes, and this share of the work since
/// the latest gain.
inline constexpr double kLeastPartWork = 3e6;
inline constexpr double kPartPasses = 100;
inline constexpr double kPartShareOfWait = 0.03;
/// Kinds are drawn by their recent gains per work, with this much hope added.
inline constexpr double kHopeOfGain = 0.5;
inline constexpr double kRecordMemory = 0.95;
inline constexpr int kOtherSolutions = 8;

// The weighted search

/// Each search draws one of each: the longest tabu, and how many columns it weighs for lowering.
inline constexpr std::array kTenures{1, 3, 8};
inline constexpr std::array kSampleSizes{100, 300, 1000};
/// With prices, so many of the fresh searches start from the relaxation's optimum. So many of all
/// keep to the columns whose reduced cost is within a share of the gap, from this one up to 1.
inline constexpr double kPricedStartShare = 0.7;
inline constexpr double kCoreShare = 0.7;
inline constexpr double kNarrowestCore = 0.01;
/// So many make room for a repair first, and the others pay for it afterwards.
inline constexpr double kRoomShare = 0.85;
inline constexpr std::size_t kMostRepairs = 2000;
inline constexpr int kMostRaisedRows = 64;
inline constexpr int kMostLowerings = 100;
/// A real lowers the objective by at least this share.
inline constexpr double kLeastRealGain = 1e-5;
/// No move goes further along a direction without a bound.
inline constexpr double kLargestValue = 1e12;

// Their share of a run

/// The trees get from the first to the second share of the work, by how much they have gained.
inline constexpr double kLeastTreeShare = 0.15;
inline constexpr double kMostTreeShare = 0.8;
/// They get at least the even share during this part of a run, and while there is no solution.
inline constexpr double kTreeOpening = 0.3;
/// Either side counts as having gained at this share of the work so far.
inline constexpr double kTreeHope = 0.15;
/// Above this work for a pass, a run needs so many passes for the walk to be worth setting up.
inline constexpr double kLargePassWork = 1e6;
inline constexpr double kFewestSetUpPasses = 1500;

}  // namespace pqqa::tuning
