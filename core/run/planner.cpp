#include "pqqa/core/run/planner.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/tuning/run.hpp"

namespace pqqa {
namespace {

using tuning::kReheatShare, tuning::kShortestAnneal, tuning::kShortestFreshAnneal;

constexpr double kEndless = 1e18;

/// A length from `shortest` to `longest`, drawn so that every scale gets the same share of the
/// time. Which scale suits an instance is not known, and this is never far from the best.
double any_scale(double shortest, double longest, Random& random) {
  return 1 / std::lerp(1 / shortest, 1 / std::max(shortest, longest), random.uniform());
}

}  // namespace

Round Planner::next(const Budget& left, const Driver& driver, Random random) const {
  if (rules_.single_anneal) return fitted(RoundKind::fresh, kEndless, left);
  if (rules_.decomposes || !rules_.anneals) {
    const double longest =
        std::min(static_cast<double>(steps_), total_steps(left) / tuning::kFewestAttemptRounds);
    const double steps = any_scale(tuning::kShortestAttempt, longest, random);
    return fitted(rules_.decomposes ? RoundKind::propose : RoundKind::polish, steps, left);
  }
  // A solution from the user may be better than any fresh anneal, so it is built on first.
  const bool from_initial =
      rules_.has_initial && static_cast<double>(steps_) < total_steps(left) * tuning::kInitialShare;
  const Outlook outlook{static_cast<double>(steps_), total_steps(left), from_initial};
  if (const auto pick = driver.pick(outlook, random)) return picked_round(*pick, left);
  if (rounds_ == 0) {
    // A short anneal gives an early answer, and tells what a step costs.
    const bool all_at_once = left.steps * tuning::kProbeShare < kShortestAnneal;
    Round probe = fitted(RoundKind::fresh, all_at_once ? left.steps : rules_.shortest_anneal, left);
    if (!all_at_once) probe.course.seconds *= tuning::kProbeShare;
    return probe;
  }
  if (from_initial || (rules_.reheats && local_credit_ > 0)) return local_round(left, random);
  return fresh_round(left, random);
}

Round Planner::fresh_round(const Budget& left, Random& random) const {
  const double total = total_steps(left);
  const auto spent = static_cast<double>(steps_);
  const double variables = rules_.variables;
  const double shortest =
      std::max(variables * variables / tuning::kRestartDivisor, kShortestFreshAnneal);
  double steps = any_scale(shortest, total / tuning::kFewestFreshRounds, random);
  // Growing anneals come first, so that a target or an impatient user is served early.
  const double growing = std::max(tuning::kGrowth * spent, kShortestFreshAnneal);
  if (rules_.learns_weights) {
    steps =
        std::max(std::min(spent * tuning::kLearningGrowth, total / tuning::kFewestLearningRounds),
                 rules_.shortest_anneal);
  } else if (rules_.has_locality) {
    steps = std::min(steps, std::max(2 * fresh_steps_, kShortestFreshAnneal));
  } else if (growing < total / tuning::kFewestFreshRounds) {
    steps = std::min(steps, growing);
  }
  const double affordable = affordable_steps(left) * (rules_.reheats ? 1 / (1 + kReheatShare) : 1);
  if (steps < affordable / 2) return fitted(RoundKind::fresh, steps, left);

  // The last long anneal fills its time exactly, however the cost of a step changes.
  const double share = affordable < kShortestFreshAnneal ? 1 : affordable / affordable_steps(left);
  return fitted(RoundKind::fresh, kEndless, {std::ceil(left.steps * share), left.seconds * share});
}

Round Planner::picked_round(const Pick& pick, const Budget& left) const {
  // Rather than leave a short round over, it takes all that is left.
  constexpr double kLastShare = 0.75;
  const double steps = pick.steps < kLastShare * affordable_steps(left) ? pick.steps : kEndless;
  Round round = fitted(pick.starts_at_best ? RoundKind::reheat : RoundKind::fresh, steps, left);
  round.method = pick.method;
  return round;
}

Round Planner::local_round(const Budget& left, Random& random) const {
  const bool patches = rules_.has_locality;
  const double longest = patches ? tuning::kLongestPatchAnneal
                                 : std::max(fresh_steps_ * kReheatShare,
                                            rules_.has_initial ? static_cast<double>(steps_) : 0);
  const double steps = any_scale(patches ? kShortestAnneal : std::max(longest / 8, kShortestAnneal),
                                 longest, random);
  Round round = fitted(patches ? RoundKind::patches : RoundKind::reheat, steps, left);
  round.course.reheat =
      patches ? 1 : std::lerp(tuning::kLeastReheat, tuning::kMostReheat, random.uniform());
  return round;
}

Round Planner::fitted(RoundKind kind, double steps, const Budget& left) const {
  const auto whole = static_cast<std::int64_t>(std::min({steps, left.steps, kEndless}));
  return {kind, {.steps = whole, .seconds = left.seconds / (1 + rules_.polish_share)}};
}

double Planner::affordable_steps(const Budget& left) const {
  return std::min(left.steps, step_seconds_ > 0 ? left.seconds / step_seconds_ : kEndless);
}

double Planner::total_steps(const Budget& left) const {
  return static_cast<double>(steps_) + affordable_steps(left);
}

void Planner::record(const Round& round, std::int64_t steps, double seconds, bool improved) {
  const auto length = static_cast<double>(steps);
  ++rounds_;
  steps_ += steps;
  step_seconds_ = seconds / std::max(length, 1.0);
  if (round.kind == RoundKind::fresh) fresh_steps_ = length;

  // Patches go on while they gain. Whole re-anneals get a fixed share.
  const double patience = 2 * std::max(fresh_steps_, kShortestFreshAnneal);
  if (round.kind == RoundKind::fresh) {
    if (rounds_ > 1) local_credit_ += rules_.has_locality ? patience : length * kReheatShare;
  } else if (round.kind == RoundKind::patches && improved) {
    local_credit_ = patience;
  } else if (round.course.reheat > 0) {
    local_credit_ -= length;
  }
}

void Planner::transfer(Archive& archive) {
  archive(rounds_, steps_, step_seconds_, fresh_steps_, local_credit_);
}

}  // namespace pqqa
