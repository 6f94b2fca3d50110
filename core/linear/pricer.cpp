#include "pqqa/core/linear/pricer.hpp"

#include <cmath>

#include "pqqa/core/tuning/linear.hpp"

namespace pqqa::linear {

Pricer::Pricer(const Program& program)
    : program_(program),
      multipliers_(program.height()),
      columns_(program.width()),
      rows_(program.height()) {
  for (std::int32_t row = 0; row < program.height(); ++row) {
    double total = 0;
    for (const Entry& entry : program.rows[row]) total += std::abs(entry.value);
    const double mean = total > 0 ? total / static_cast<double>(program.rows[row].size()) : 1;
    rows_[row].load = std::max(total, mean) * mean;
    for (const auto [column, value] : program.rows[row])
      columns_[column].load += std::abs(value) / mean;
  }
  double costs = 0;
  double loads = 0;
  for (std::int32_t column = 0; column < program.width(); ++column) {
    values_.push_back(program.bounds[column].clamp(0));
    columns_[column] = {.anchor = values_.back(), .load = std::max(columns_[column].load, 1e-6)};
    costs += std::abs(program.costs[column]);
    loads += columns_[column].load;
  }
  leaps_ = values_;
  if (costs > 0) balance_ = costs / loads;
}

std::int64_t Pricer::step() {
  for (std::int32_t column = 0; column < program_.width(); ++column) {
    const double slope = program_.costs[column] + dot(program_.columns[column], multipliers_);
    const double value =
        program_.bounds[column].clamp(values_[column] - slope / (balance_ * columns_[column].load));
    leaps_[column] = 2 * value - std::exchange(values_[column], value);
    columns_[column].sum += value;
  }
  for (std::int32_t row = 0; row < program_.height(); ++row) {
    const double size = balance_ / rows_[row].load;
    const double sum = multipliers_[row] / size + dot(program_.rows[row], leaps_);
    rows_[row].sum += multipliers_[row] = size * (sum - program_.sides[row].clamp(sum));
  }
  ++steps_;
  ++since_restart_;
  if (since_restart_ >= tuning::kShortestPricing + steps_ / tuning::kPricingGrowth) restart();
  return 6 * program_.pass_work() / 5;
}

void Pricer::restart() {
  const auto settle = [&](std::vector<Coordinate>& coordinates, std::vector<double>& values) {
    double squares = 0;
    for (std::size_t index = 0; index < values.size(); ++index) {
      Coordinate& own = coordinates[index];
      values[index] = std::exchange(own.sum, 0) / static_cast<double>(since_restart_);
      squares += own.load * std::pow(values[index] - std::exchange(own.anchor, values[index]), 2);
    }
    return squares;
  };
  const double ratio = std::sqrt(settle(rows_, multipliers_) / settle(columns_, values_));
  // The two steps are in balance when they travel equally far.
  constexpr double kLargestChange = 10;
  if (!std::isnan(ratio))
    balance_ *= std::sqrt(std::clamp(ratio / balance_, 1 / kLargestChange, kLargestChange));
  since_restart_ = 0;
  keep_if_best();
}

void Pricer::keep_if_best() {
  const auto least = [](Range range, double slope) {
    return slope == 0 ? 0 : range.times(slope).low;
  };
  Prices own{program_.constant, values_, {}, program_.bounds};
  for (std::int32_t column = 0; column < program_.width(); ++column) {
    own.reduced_costs.push_back(program_.costs[column] +
                                dot(program_.columns[column], multipliers_));
    own.bound += least(program_.bounds[column], own.reduced_costs.back());
  }
  for (std::int32_t row = 0; row < program_.height(); ++row)
    own.bound += least(program_.sides[row], -multipliers_[row]);
  if (own.bound >= prices_.bound && own.bound < kUnlimited) prices_ = std::move(own);
}

void Pricer::transfer(Archive& archive) {
  archive(values_, multipliers_, balance_, steps_, since_restart_, prices_);
  archive.raw(columns_, rows_);
}

}  // namespace pqqa::linear
