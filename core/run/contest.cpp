#include "pqqa/core/run/contest.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/tuning/specialists.hpp"

namespace pqqa {

Contest::Contest(const std::vector<Specialist>& specialists, double reach, double step_work,
                 bool is_timed)
    : specialists_(specialists),
      reach_(reach),
      step_work_(step_work),
      is_timed_(is_timed),
      entrants_(specialists.size() + 1) {}

double Contest::share(std::size_t entrant) const {
  const double form = std::max(entrants_[entrant].form, tuning::kOutsiderShare);
  return entrant == 0 ? std::max(form, 1 - reach_) : form * reach_;
}

std::optional<Round> Contest::next(const Budget& left, Random random) const {
  const auto due = std::ranges::min_element(entrants_, {}, &Entrant::turn);
  if (due == entrants_.begin()) return std::nullopt;
  const auto index = static_cast<std::int32_t>(due - entrants_.begin() - 1);
  const double step_seconds = due->step_seconds > 0 ? due->step_seconds : 1e-9 * step_work_;
  const double affordable = std::min(left.steps, left.seconds / step_seconds);
  const double spent = is_timed_ ? spent_ / step_seconds : spent_;
  const double longest = specialists_[index].longest_round *
                         std::min(spent + affordable, tuning::kSpecialistGrowth * spent);
  const double steps = std::max(longest * std::lerp(0.5, 1.0, random.uniform()),
                                tuning::kLeastSpecialistWork / step_work_);
  return Round{RoundKind::specialist,
               {.steps = static_cast<std::int64_t>(std::ceil(std::min(steps, affordable))),
                .seconds = left.seconds},
               index};
}

Budget Contest::annealers_part(const Budget& left) const {
  double all = 0;
  for (std::size_t entrant = 0; entrant < entrants_.size(); ++entrant) all += share(entrant);
  const double part = share(0) / all;
  return {std::ceil(left.steps * part), left.seconds * part};
}

void Contest::record(const Round& round, std::int64_t steps, double seconds, Standing standing) {
  const bool is_specialist = round.kind == RoundKind::specialist;
  const std::size_t index = is_specialist ? round.method + 1 : 0;
  Entrant& entrant = entrants_[index];
  const auto length = static_cast<double>(std::max<std::int64_t>(steps, 1));
  const double cost = is_timed_ ? seconds : length;
  const bool is_fresh =
      is_specialist ? !specialists_[round.method].builds_on_best : round.kind == RoundKind::fresh;
  if (standing == Standing::ahead) {
    for (Entrant& rival : entrants_) rival.form /= 2;
  }
  if (standing == Standing::ahead || (standing == Standing::level && is_fresh)) entrant.form = 1;
  entrant.turn += cost / share(index);
  entrant.step_seconds = seconds / length;
  spent_ += cost;
  if (!is_specialist) return;
  ++rounds_;
  steps_ += steps;
}

void Contest::transfer(Archive& archive) {
  bool was_timed = is_timed_;
  archive(spent_, rounds_, steps_, was_timed);
  archive.plain(std::span(entrants_));
  if (was_timed == is_timed_) return;
  // The costs so far are in the other unit.
  spent_ = 0;
  for (Entrant& entrant : entrants_) entrant.turn = 0;
}

}  // namespace pqqa
