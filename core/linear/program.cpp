#include "pqqa/core/linear/program.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace pqqa::linear {

void Matrix::append(std::span<const Entry> line) {
  entries_.insert(entries_.end(), line.begin(), line.end());
  close();
}

void Matrix::truncate(std::int32_t lines) {
  starts_.resize(lines + 1);
  entries_.resize(starts_.back());
}

Matrix Matrix::transposed(std::int32_t width) const {
  Matrix result;
  result.starts_.assign(width + 2, 0);
  result.entries_.resize(entries_.size());
  for (const Entry& entry : entries_) ++result.starts_[entry.index + 2];
  std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
  for (std::int32_t line = 0; line < lines(); ++line) {
    for (const auto [index, value] : (*this)[line])
      result.entries_[result.starts_[index + 1]++] = {line, value};
  }
  result.starts_.pop_back();
  return result;
}

void Program::add_column(double cost, Range range, bool is_whole) {
  if (is_whole)
    range = {std::ceil(range.low - kNearlyWhole), std::floor(range.high + kNearlyWhole)};
  costs.push_back(cost);
  bounds.push_back(range.plus(0));  // which turns -0 into 0
  integers.push_back(is_whole ? 1 : 0);
}

void Program::add_row(std::span<const Entry> entries, Range range) {
  rows.append(entries);
  sides.push_back(range);
}

double Program::objective(std::span<const double> values) const {
  return std::inner_product(costs.begin(), costs.end(), values.begin(), constant);
}

double Program::violation(std::span<const double> values) const {
  double total = 0;
  for (std::int32_t row = 0; row < height(); ++row) {
    const double excess = sides[row].excess(dot(rows[row], values));
    total += excess > 4 * kSlack ? excess : 0;
  }
  return total;
}

double Program::objective_step() const {
  constexpr double kFinest = 1e4;
  constexpr double kRoundingError = 1e-14;
  std::int64_t divisor = 0;
  for (std::int32_t column = 0; column < width(); ++column) {
    if (costs[column] == 0 || bounds[column].is_fixed()) continue;
    const double scaled = std::abs(costs[column]) * kFinest;
    const bool is_whole = std::abs(scaled - std::rint(scaled)) <= kRoundingError * scaled;
    if (!is_integer(column) || !is_whole || scaled > 0x1p53) return 0;
    divisor = std::gcd(divisor, std::llrint(scaled));
  }
  return static_cast<double>(divisor) / kFinest;
}

void Program::transfer(Archive& archive) {
  archive(constant, costs, integers, rows);
  archive.raw(bounds, sides);
  if (archive.reading()) finish();
}

Found Found::of(const Program& program, std::vector<double> values) {
  const double objective = program.objective(values);
  const double violation = program.violation(values);
  return {std::move(values), objective, violation};
}

double dot(std::span<const Entry> line, std::span<const double> values) {
  double sum = 0;
  for (const auto [index, value] : line) sum += value * values[index];
  return sum;
}

double next_better(double objective, double step) {
  constexpr double kLeastGain = 1e-9;
  constexpr double kMargin = 1e-3;
  if (std::isinf(objective)) return objective;
  return objective - std::max(step * (1 - kMargin), kLeastGain * (1 + std::abs(objective)));
}

void Accumulator::add(std::int32_t index, double value) {
  if (value == 0) return;
  if (sizes_[index] == 0) touched_.push_back(index);
  sums_[index] += value;
  sizes_[index] += std::abs(value);
}

void Accumulator::add(std::span<const Entry> line, double factor) {
  for (const auto [index, value] : line) add(index, factor * value);
}

const std::vector<Entry>& Accumulator::take() {
  constexpr double kCancelled = 1e-13;
  taken_.clear();
  for (const std::int32_t index : touched_) {
    const double sum = std::exchange(sums_[index], 0);
    if (std::abs(sum) > kCancelled * std::exchange(sizes_[index], 0))
      taken_.push_back({index, sum});
  }
  touched_.clear();
  return taken_;
}

}  // namespace pqqa::linear
