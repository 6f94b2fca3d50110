#include "pqqa/core/linear/rounding.hpp"

#include <cmath>

namespace pqqa::linear {
namespace {

using Agenda = std::vector<std::pair<double, std::int32_t>>;  // urgencies and their columns

std::vector<double> fix_in_order(const Program& program, std::span<const double> targets,
                                 Agenda agenda, std::int64_t& work) {
  // Undone propagation is work lost, and may be a whole pass each time.
  constexpr std::int64_t kMostPasses = 40;
  std::ranges::sort(agenda, [&](const auto& one, const auto& other) {
    return std::pair(program.integers[one.second], one) >
           std::pair(program.integers[other.second], other);
  });
  const std::int64_t limit = work + kMostPasses * program.pass_work();
  Box box(program);
  box.propagate(/*lenient=*/true);
  std::vector<double> values(program.width());
  for (const auto& [urgency, column] : agenda) {
    work += box.take_work() + 50;
    double value = box[column].clamp(targets[column]);
    if (program.is_integer(column)) value = std::rint(value);
    if (work < limit && !box.try_narrow(column, {value, value})) {
      const bool rises =
          value < box[column].high && (targets[column] >= value || value == box[column].low);
      const double other = box[column].clamp(rises ? value + 1 : value - 1);
      if (program.is_integer(column) && box.try_narrow(column, {other, other})) value = other;
      box.narrow(column, {value, value});
      box.propagate(/*lenient=*/true);
    }
    values[column] = value;
  }
  return values;
}

}  // namespace

std::vector<double> round_with_propagation(const Program& program, std::span<const double> targets,
                                           Random& random, std::int64_t& work) {
  constexpr double kJitter = 0.2;
  Agenda agenda;
  for (std::int32_t column = 0; column < program.width(); ++column) {
    // Setting a bit decides more than clearing one.
    const double target = targets[column];
    const double sureness = program.is_bit(column) ? target - program.bounds[column].low
                                                   : 1 - std::abs(target - std::rint(target));
    agenda.emplace_back(sureness * (1 + kJitter * random.uniform()), column);
  }
  return fix_in_order(program, targets, std::move(agenda), work);
}

std::vector<double> greedy_solution(const Program& program, std::int64_t& work) {
  Agenda agenda;
  std::vector<double> targets;
  for (std::int32_t column = 0; column < program.width(); ++column) {
    const double cost = program.costs[column];
    const Range bounds = program.bounds[column];
    const double cheap = cost > 0 ? bounds.low : cost < 0 ? bounds.high : 0;
    targets.push_back(std::isfinite(cheap) ? cheap : 0);
    agenda.emplace_back(
        std::abs(cost) / (1.0 + static_cast<double>(program.columns[column].size())), column);
  }
  return fix_in_order(program, targets, std::move(agenda), work);
}

}  // namespace pqqa::linear
