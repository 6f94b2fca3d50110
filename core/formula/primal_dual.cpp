#include "pqqa/core/formula/primal_dual.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "pqqa/core/tuning/compiled.hpp"

namespace pqqa::compiled {
namespace {

Lanes all(double value) { return Lanes{} + static_cast<float>(value); }
// In this form, a lane that is not a number takes the limit.
Lanes at_least(Lanes value, Lanes limit) { return value > limit ? value : limit; }
Lanes at_most(Lanes value, Lanes limit) { return value < limit ? value : limit; }
float mean_of(Lanes value) { return (value[0] + value[1] + value[2] + value[3]) / kLanes; }

/// Onto the values that are 0 or more and sum to `total`, by Michelot's method.
void project(std::span<Lanes> values, Lanes total) {
  constexpr int kMostRounds = 12;
  Lanes threshold = values[0];
  for (const Lanes value : values) threshold = at_least(value, threshold);
  threshold -= total;
  Lanes counted{};
  for (int round = 0; round < kMostRounds; ++round) {
    Lanes sum{};
    Lanes count{};
    for (const Lanes value : values) {
      sum += value >= threshold ? value : Lanes{};
      count += value >= threshold ? all(1) : Lanes{};
    }
    if (is_zero(count - counted)) break;
    counted = count;
    threshold = (sum - total) / count;
  }
  for (Lanes& value : values) value = at_most(at_least(value - threshold, Lanes{}), total);
}

}  // namespace

PrimalDual::PrimalDual(const Space& space, const Relaxation& relaxation, double pace)
    : space_(space),
      relaxation_(relaxation),
      formula_(relaxation.formula),
      pace_(static_cast<float>(pace)),
      values_(formula_.nodes()),
      sums_(formula_.nodes()),
      slopes_(formula_.nodes()),
      fields_(formula_.first_unit()),
      step_sizes_(space.dials.size()),
      multipliers_(relaxation.priced.size()),
      earlier_(relaxation.priced.size()) {}

double PrimalDual::step_work(const Relaxation& relaxation) {
  const Formula& formula = relaxation.formula;
  return 2.2 * formula.pass_work() +
         4.0 * static_cast<double>(relaxation.priced.size() + formula.nodes()) + 100;
}

void PrimalDual::start(Random& random) {
  values_[kOne] = all(1);
  for (const Dial& dial : space_.dials) {
    for (const Index input : space_.inputs_of(dial)) {
      const auto [low, high] = space_.ranges[input];
      for (int lane = 0; lane < kLanes; ++lane) {
        const double share = (0.5 + random.uniform()) / std::max(dial.size, 2);
        values_[input][lane] = static_cast<float>(low + share * (high - low));
      }
    }
  }
  for (int lane = 0; lane < kLanes; ++lane) {
    leaning_[lane] = static_cast<float>(std::pow(tuning::kBalanceSpread, 2 * random.uniform() - 1));
  }
  balance_ = all(relaxation_.cost);
  steps_ = 0;
  std::ranges::fill(multipliers_, Lanes{});
  forward(formula_, values_, sums_);
  for (std::size_t i = 0; i < earlier_.size(); ++i)
    earlier_[i] = values_[relaxation_.priced[i].node];
  set_step_sizes();
}

void PrimalDual::set_step_sizes() {
  constexpr float kLeastLoad = 0.1F;
  for (std::size_t dial = 0; dial < space_.dials.size(); ++dial) {
    float load = kLeastLoad;
    float curvature = 0;
    for (const Index input : space_.inputs_of(space_.dials[dial])) {
      load = std::max(load, relaxation_.loads[input]);
      curvature = std::max(curvature, relaxation_.curvatures[input]);
    }
    step_sizes_[dial] = pace_ / (balance_ * leaning_ * load + curvature);
  }
}

void PrimalDual::draw_field(float strength, Random& random) {
  constexpr float kToUnitVariance = 1.732F / 32768;
  for (Lanes& field : fields_) {
    const std::uint64_t bits = random.bits();
    for (int lane = 0; lane < kLanes; ++lane)
      field[lane] = static_cast<std::int16_t>(bits >> (16 * lane));
    field *= strength * kToUnitVariance;
  }
}

void PrimalDual::move_state(float gamma) {
  for (std::size_t index = 0; index < space_.dials.size(); ++index) {
    const Dial& dial = space_.dials[index];
    const std::span<const Index> inputs = space_.inputs_of(dial);
    const Lanes size = step_sizes_[index];
    if (dial.kind == Dial::Kind::choice) {
      scratch_.resize(inputs.size());
      for (std::size_t k = 0; k < inputs.size(); ++k) {
        const Index input = inputs[k];
        const Lanes force = slopes_[input] + fields_[input] - 2 * gamma * values_[input];
        scratch_[k] = space_.is_free(input) ? values_[input] - size * force
                                            : all(std::numeric_limits<float>::lowest());
      }
      project(scratch_, all(1));
      for (std::size_t k = 0; k < inputs.size(); ++k) values_[inputs[k]] = scratch_[k];
      continue;
    }
    const Index input = inputs[0];
    const auto low = static_cast<float>(space_.ranges[input].low);
    const auto high = static_cast<float>(space_.ranges[input].high);
    const float span = high - low;
    // All of this is in units of the range, times that range.
    Lanes force = span * span * slopes_[input];
    if (dial.kind == Dial::Kind::flip)
      force += span * fields_[input] - gamma * (2 * values_[input] - low - high);
    values_[input] = at_most(at_least(values_[input] - size * force, all(low)), all(high));
  }
}

void PrimalDual::move_multipliers() {
  const Lanes balance = balance_ * leaning_;
  auto peak = relaxation_.peaks.begin();
  for (std::size_t i = 0; i < multipliers_.size(); ++i) {
    const Priced& priced = relaxation_.priced[i];
    const Lanes size = times(1 / (priced.count * priced.entry * priced.entry), balance);
    const Lanes value = values_[priced.node];
    Lanes moved = multipliers_[i] + size * (2 * value - std::exchange(earlier_[i], value));
    if (priced.yield > 0) moved /= 1 + times(priced.yield, size);
    if (peak == relaxation_.peaks.end() || i < peak->first) {
      multipliers_[i] = at_most(at_least(moved, all(priced.low)), all(priced.high));
      continue;
    }
    multipliers_[i] = moved;
    if (i + 1 < peak->first + peak->size) continue;
    project(std::span(multipliers_).subspan(peak->first, peak->size), all(peak->weight));
    ++peak;
  }
}

void PrimalDual::rebalance() {
  constexpr double kWidest = tuning::kWidestBalance * tuning::kWidestBalance;
  Lanes dual{};
  for (std::size_t i = 0; i < multipliers_.size(); ++i) {
    const Priced& priced = relaxation_.priced[i];
    const Lanes scaled = times(priced.entry / relaxation_.cost, multipliers_[i]);
    dual += times(priced.count, scaled * scaled);
  }
  Lanes primal{};
  for (Index input = 1; input < formula_.first_unit(); ++input) {
    if (!space_.is_free(input)) continue;
    const auto [low, high] = space_.ranges[input];
    const Lanes share = times(1 / (high - low), values_[input] - all(low));
    primal += relaxation_.loads[input] * share * share;
  }
  const Lanes ratio = at_most(at_least(dual / primal, all(1 / kWidest)), all(kWidest));
  balance_ = lanewise(balance_, ratio, [&](double balance, double squared) {
    return balance *
           std::pow(relaxation_.cost * std::sqrt(squared) / balance, tuning::kBalanceAdoption);
  });
  set_step_sizes();
}

void PrimalDual::step(double gamma, double field, Random& random) {
  if (steps_ % tuning::kFieldPeriod == 0) {
    draw_field(static_cast<float>(field * relaxation_.cost), random);
    if (steps_ > 0 && !multipliers_.empty()) rebalance();
  }
  ++steps_;
  std::ranges::fill(slopes_, Lanes{});
  slopes_[formula_.objective] = all(1);
  for (std::size_t i = 0; i < multipliers_.size(); ++i)
    slopes_[relaxation_.priced[i].node] += multipliers_[i];
  backward(formula_, values_, sums_, slopes_);
  move_state(static_cast<float>(gamma * relaxation_.cost));
  forward(formula_, values_, sums_);
  move_multipliers();
}

std::vector<double> PrimalDual::values(int lane) const {
  std::vector<double> own(formula_.first_unit());
  for (Index input = 0; input < formula_.first_unit(); ++input) own[input] = values_[input][lane];
  return own;
}

double PrimalDual::price(std::size_t row) const {
  const double price = std::abs(mean_of(multipliers_[row]));
  return std::isfinite(price) ? price : 0;
}

std::vector<float> PrimalDual::reduced_costs() const {
  std::vector<float> costs(formula_.first_unit());
  for (const Dial& dial : space_.dials) {
    float least = dial.kind == Dial::Kind::choice ? std::numeric_limits<float>::infinity() : 0;
    for (const Index input : space_.inputs_of(dial)) {
      costs[input] = mean_of(slopes_[input]);
      if (dial.kind == Dial::Kind::choice && space_.is_free(input))
        least = std::min(least, costs[input]);
    }
    for (const Index input : space_.inputs_of(dial)) {
      const float cost = std::abs(costs[input] - least) *
                         static_cast<float>(space_.ranges[input].high - space_.ranges[input].low);
      costs[input] = dial.kind != Dial::Kind::number && std::isfinite(cost) ? cost : 0;
    }
  }
  return costs;
}

void PrimalDual::transfer(Archive& archive) {
  for (auto* array :
       {&values_, &sums_, &slopes_, &fields_, &step_sizes_, &multipliers_, &earlier_}) {
    archive.plain(std::span(*array));
  }
  for (Lanes* lanes : {&balance_, &leaning_}) archive.plain(std::span(lanes, 1));
  archive(steps_);
}

}  // namespace pqqa::compiled
