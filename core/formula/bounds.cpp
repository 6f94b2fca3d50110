#include "pqqa/core/formula/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pqqa::compiled {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();

Interval multiplied(Interval first, Interval second) {
  const auto times = [](double a, double b) { return a == 0 || b == 0 ? 0 : a * b; };
  const auto [low, high] =
      std::minmax({times(first.low, second.low), times(first.low, second.high),
                   times(first.high, second.low), times(first.high, second.high)});
  return {low, high};
}

}  // namespace

Bounds::Bounds(const Formula& formula) : formula_(formula) {
  for (const Input& input : formula.inputs) intervals_.push_back({input.low, input.high});
  for (const Block& block : formula.domain.blocks()) {
    open_values_.insert(open_values_.end(), block.variables,
                        block.kind == Block::Kind::permutation ? -block.values : block.values);
  }
  update();
}

Interval Bounds::of_term(const Term& term) const {
  return multiplied({term.weight, term.weight},
                    multiplied(intervals_[term.first], intervals_[term.second]));
}

template <typename Visit>
void Bounds::for_each_group(const Unit& unit, const Visit& visit) const {
  const auto choice_of = [&](const Term& term) {
    const bool is_choice = term.second == kOne && formula_.is_input(term.first) &&
                           formula_.inputs[term.first].kind == Input::Kind::one_hot;
    return is_choice ? formula_.inputs[term.first].variable : -1;
  };
  for (std::span<const Term> rest = formula_.terms_of(unit); !rest.empty();) {
    const Node variable = choice_of(rest.front());
    std::size_t size = 1;
    Interval interval = of_term(rest.front());
    if (variable >= 0) {
      interval = {kUnbounded, -kUnbounded};
      int open = 0;
      for (size = 0; size < rest.size() && choice_of(rest[size]) == variable; ++size) {
        if (intervals_[rest[size].first].high == 0) continue;
        ++open;
        interval = {std::min(interval.low, rest[size].weight),
                    std::max(interval.high, rest[size].weight)};
      }
      if (open < std::abs(open_values_[variable])) {
        interval = {std::min(interval.low, 0.0), std::max(interval.high, 0.0)};
      }
    }
    visit(rest.first(size), interval);
    rest = rest.subspan(size);
  }
}

Interval Bounds::of_sum(const Unit& unit) const {
  Interval sum{unit.constant, unit.constant};
  if (unit.function == Function::maximum) {
    for (const Term& term : formula_.terms_of(unit)) {
      const Interval& rival = intervals_[term.first];
      sum = {std::max(sum.low, rival.low), std::max(sum.high, rival.high)};
    }
    return sum;
  }
  for_each_group(unit, [&](std::span<const Term> /*terms*/, Interval own) {
    sum = {sum.low + own.low, sum.high + own.high};
  });
  return sum;
}

void Bounds::update() {
  intervals_.resize(formula_.nodes());
  for (Index node = formula_.first_unit(); node < formula_.nodes(); ++node) {
    const Unit& unit = formula_.unit(node);
    const Interval own = image(unit.function, unit.parameter, of_sum(unit));
    intervals_[node] = own.low <= own.high ? own : Interval{-kUnbounded, kUnbounded};
  }
}

bool Bounds::always_holds(const Row& row) const {
  return row.excess(intervals_[row.node].low) == 0 && row.excess(intervals_[row.node].high) == 0;
}

bool Bounds::narrow_choice(std::span<const Term> group, Interval allowed) {
  const Node variable = formula_.inputs[group.front().first].variable;
  std::int32_t& open = open_values_[variable];
  if (open < 0) return false;  // the moves of a permutation take no notice
  const std::int32_t before = open;
  const auto forbid_outside = [&](Index input, double weight) {
    if (intervals_[input].high == 0 || (weight >= allowed.low && weight <= allowed.high)) return;
    intervals_[input].high = 0;
    --open;
  };
  for (const Term& term : group) forbid_outside(term.first, term.weight);
  if (allowed.low > 0 || allowed.high < 0) {
    Index input = group.front().first;
    while (formula_.inputs[input - 1].variable == variable) --input;
    for (; formula_.is_input(input) && formula_.inputs[input].variable == variable; ++input) {
      if (!std::ranges::binary_search(group, input, {}, &Term::first)) forbid_outside(input, 0);
    }
  }
  contradicts_ = contradicts_ || open == 0;
  return open != before;
}

bool Bounds::narrow(std::span<const Term> group, Interval allowed) {
  const Term& term = group.front();
  const Input& input = formula_.inputs[term.first];
  if (input.kind == Input::Kind::one_hot) return narrow_choice(group, allowed);
  if (input.kind == Input::Kind::real) return false;
  const Interval wanted = multiplied(allowed, {1 / term.weight, 1 / term.weight});
  Interval& own = intervals_[term.first];
  const Interval before = own;
  if (wanted.low > own.low) own.low = input.is_switch() ? input.high : std::ceil(wanted.low);
  if (wanted.high < own.high) own.high = input.is_switch() ? input.low : std::floor(wanted.high);
  contradicts_ =
      contradicts_ || own.low > own.high || own.low < wanted.low || own.high > wanted.high;
  return own.low != before.low || own.high != before.high;
}

void Bounds::propagate() {
  constexpr int kMostSweeps = 30;
  constexpr double kRoundingError = 1e-9;
  const std::vector<Interval> given = intervals_;
  const std::vector<std::int32_t> given_values = open_values_;
  bool changed = true;
  for (int sweep = 0; sweep < kMostSweeps && changed && !contradicts_; ++sweep) {
    changed = false;
    for (const Row& row : formula_.rows) {
      const Unit& unit = formula_.unit(row.node);
      if (row.weight > 0 || contradicts_ || !formula_.is_linear(unit)) continue;
      const Interval sum = of_sum(unit);
      const double slack = row.tolerance + kRoundingError;
      for_each_group(unit, [&](std::span<const Term> group, Interval own) {
        const Interval allowed{row.is_equality ? own.high - sum.high - slack : -kUnbounded,
                               own.low - sum.low + slack};
        if (allowed.low > own.low || allowed.high < own.high) changed |= narrow(group, allowed);
      });
    }
  }
  if (contradicts_) {
    intervals_ = given;
    open_values_ = given_values;
  }
  update();
}

}  // namespace pqqa::compiled
