#include "pqqa/core/formula/real_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "pqqa/core/formula/passes.hpp"

namespace pqqa::compiled {

RealSolver::RealSolver(const Space& space, const Relaxation& relaxation)
    : space_(space),
      relaxation_(relaxation),
      formula_(space.formula),
      multipliers_(space.searched_rows) {
  std::ranges::copy_if(space.members, std::back_inserter(reals_),
                       [&](Index input) { return space.is_real(input); });
  point_.resize(reals_.size());
  gradient_.resize(reals_.size());
  for (auto* array : {&values_, &sums_, &slopes_}) array->resize(formula_.nodes());
}

double RealSolver::pressure(std::size_t index) const {
  const Row& row = formula_.rows[index];
  const double force =
      multipliers_[index] + stiffness_ * values_[row.node] / relaxation_.priced[index].entry;
  return row.is_equality ? force : std::max(force, 0.0);
}

double RealSolver::evaluate() {
  forward(formula_, values_, sums_);
  std::ranges::fill(slopes_, 0);
  slopes_[formula_.objective] = only_rows_ ? 0 : 1 / relaxation_.cost;
  double merit = slopes_[formula_.objective] * values_[formula_.objective];
  for (std::size_t row = 0; row < multipliers_.size(); ++row) {
    const double force = pressure(row);
    merit += (force - multipliers_[row]) * (force + multipliers_[row]) / (2 * stiffness_);
    slopes_[formula_.rows[row].node] = force / relaxation_.priced[row].entry;
  }
  backward(formula_, values_, sums_, slopes_);
  return merit;
}

void RealSolver::adopt(double merit) {
  for (std::size_t i = 0; i < reals_.size(); ++i) {
    const auto [low, high] = space_.ranges[reals_[i]];
    point_[i] = (values_[reals_[i]] - low) / (high - low);
    gradient_[i] = std::isfinite(slopes_[reals_[i]]) ? slopes_[reals_[i]] * (high - low) : 0;
  }
  // These steps are at their best when allowed to climb a little.
  constexpr double kForgetting = 0.3;
  ceiling_ = std::isfinite(ceiling_) ? std::lerp(ceiling_, merit, kForgetting) : merit;
}

void RealSolver::place(double length) {
  for (std::size_t i = 0; i < reals_.size(); ++i) {
    const auto [low, high] = space_.ranges[reals_[i]];
    values_[reals_[i]] =
        std::lerp(low, high, std::clamp(point_[i] - length * gradient_[i], 0.0, 1.0));
  }
}

void RealSolver::start(const Setting& setting) {
  values_ = space_.inputs_at(setting);
  std::ranges::fill(multipliers_, 0);
  stiffness_ = 10;
  length_ = 1e-3;
  violation_ = ceiling_ = std::numeric_limits<double>::infinity();
  only_rows_ = false;
  steps_ = 0;
  adopt(evaluate());
}

void RealSolver::step(double progress) {
  constexpr int kStepsPerRound = 30;
  constexpr double kOnlyRowsFrom = 0.8;
  constexpr double kStiffest = 1e4;
  const bool turns_to_rows =
      progress > kOnlyRowsFrom && !multipliers_.empty() && !std::exchange(only_rows_, true);
  if (turns_to_rows || (++steps_ % kStepsPerRound == 0 && !multipliers_.empty() && !only_rows_)) {
    forward(formula_, values_, sums_);
    double violation = 0;
    for (std::size_t row = 0; row < multipliers_.size(); ++row) {
      violation += formula_.rows[row].excess(values_[formula_.rows[row].node]) /
                   relaxation_.priced[row].entry;
      multipliers_[row] = only_rows_ ? 0 : pressure(row);
    }
    if (violation > std::exchange(violation_, violation) / 2)
      stiffness_ = std::min(2 * stiffness_, kStiffest);
    ceiling_ = std::numeric_limits<double>::infinity();
    return adopt(evaluate());
  }

  place(length_);
  const double merit = evaluate();
  double moved = 0;
  double bend = 0;
  for (std::size_t i = 0; i < reals_.size(); ++i) {
    const auto [low, high] = space_.ranges[reals_[i]];
    const double shift = (values_[reals_[i]] - low) / (high - low) - point_[i];
    moved += shift * shift;
    bend += shift * (slopes_[reals_[i]] * (high - low) - gradient_[i]);
  }
  constexpr double kShortest = 1e-12;
  constexpr double kLongest = 1e6;
  const double fitted = bend > 0 ? moved / bend : moved > 0 ? 4 * length_ : length_;
  if (merit <= ceiling_) {
    length_ = std::clamp(fitted, kShortest, kLongest);
    return adopt(merit);
  }
  length_ = std::max(std::min(fitted, length_ / 2), kShortest);
  place(0);
}

void RealSolver::transfer(Archive& archive) {
  for (auto* array : {&values_, &multipliers_, &point_, &gradient_}) archive.fixed(*array);
  archive(stiffness_, length_, ceiling_, violation_, only_rows_, steps_);
}

}  // namespace pqqa::compiled
