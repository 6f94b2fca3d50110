#include "pqqa/core/run/audition.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/engines/pulls.hpp"
#include "pqqa/core/run/overrides.hpp"

namespace pqqa {

namespace {

using tuning::kMotions;

Round audition_round(double steps, double seconds) {
  return {.course = {.steps = static_cast<std::int64_t>(steps), .seconds = seconds},
          .is_audition = true};
}

}  // namespace

std::optional<Round> Audition::next(double total_steps, const Budget& left) const {
  if (!is_open_) return std::nullopt;
  const double allowance = tuning::kAuditionShare * total_steps;
  if (heard_ == 0) {
    // So early, a step seems several times as costly as it is. The clock sets the length instead.
    const double steps = std::min(tuning::kAuditionShare * left.steps, tuning::kLongestAudition);
    if (std::min(steps, 4 * allowance) < tuning::kShortestAudition) return std::nullopt;
    return audition_round(steps, tuning::kAuditionShare * left.seconds);
  }
  const auto steps = static_cast<double>(steps_);
  const std::int64_t passes = heard_ / std::ssize(kMotions);
  const bool is_enough =
      passes == tuning::kMostAuditionPasses || static_cast<double>(passes + 1) * steps > allowance;
  if (steps < tuning::kShortestAudition || steps > left.steps || (is_even() && is_enough))
    return std::nullopt;
  return audition_round(steps, left.seconds);
}

bool Audition::begin(const Round& round) {
  if (!is_open_) return false;
  if (round.is_audition) {
    motion_ = heard_ % std::ssize(kMotions);
    return true;
  }
  is_open_ = false;
  motion_ = is_even() ? std::ranges::min_element(losses_) - losses_.begin() : 0;
  return heard_ > 0;
}

void Audition::record(const std::vector<Outcome>& outcomes, std::int64_t steps, bool maximizes) {
  if (heard_ == 0) steps_ = steps;
  for (const Outcome& outcome : outcomes) {
    if (outcome.annealed)
      losses_[motion_] += (maximizes ? -1 : 1) * outcome.annealed->score.objective;
  }
  ++heard_;
}

Settings Audition::applied_to(Settings settings) const {
  if (motion_ == 0) return settings;
  const tuning::Motion& motion = kMotions[motion_];
  settings.rule.beta1 = std::max(1 - motion.friction * (1 - settings.rule.beta1), 0.0);
  settings.temperature *= motion.temperature;
  settings.gamma_min *= motion.hot;
  settings.gamma_max = std::max(settings.gamma_max * motion.cold, settings.gamma_min);
  return settings;
}

void Audition::transfer(Archive& archive) {
  archive(is_open_, steps_, heard_, motion_);
  archive.plain(std::span<double>(losses_));
  motion_ = std::clamp<std::int64_t>(motion_, 0, std::ssize(kMotions) - 1);
}

bool needs_audition(const Structure& structure, const Settings& settings, const Options& options) {
  if (options.preset != Preset::automatic || options.engine != Engine::fused ||
      options.device != "cpu" || settings.gradient != Gradient::rounded || settings.rule.adaptive ||
      settings.rule.diversity != 0 || annealer_override(options))
    return false;
  double squares = 0;
  for (const double pull : relative_pulls(structure)) squares += std::pow(pull - 1, 2);
  return squares > std::pow(tuning::kUnevenPulls, 2) * structure.variables();
}

}  // namespace pqqa
