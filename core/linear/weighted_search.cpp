#include "pqqa/core/linear/weighted_search.hpp"

#include <cmath>

#include "pqqa/core/tuning/linear.hpp"

namespace pqqa::linear {

WeightedSearch::WeightedSearch(const Program& program, std::vector<double> values,
                               std::uint64_t seed)
    : program_(program),
      objective_step_(program.objective_step()),
      random_(seed),
      values_(std::move(values)),
      columns_(program.width()),
      broken_(program.height()),
      costly_(program.width()),
      strayed_(program.width()),
      best_(Found::of(program, values_)),
      tenure_(tuning::kTenures[random_.below(tuning::kTenures.size())]),
      samples_(tuning::kSampleSizes[random_.below(tuning::kSampleSizes.size())]) {
  for (std::int32_t row = 0; row < program.height(); ++row) {
    double total = 0;
    double reach = 0;
    for (const auto [column, value] : program.rows[row]) {
      total += std::abs(value);
      if (program.is_bit(column)) reach = std::max(reach, std::abs(value));
    }
    const double unit = total > 0 ? static_cast<double>(program.rows[row].size()) / total : 1;
    rows_.push_back({0, program.sides[row], unit, unit, reach});
  }
  for (const double cost : program.costs) {
    if (cost != 0) least_cost_ = std::min(least_cost_, std::abs(cost));
  }
  if (std::isinf(least_cost_)) least_cost_ = 1;
  room_ = random_.uniform() < tuning::kRoomShare ? least_cost_ : 0;
  recount();
}

bool WeightedSearch::is_costly(std::int32_t column) const {
  const double cost = program_.costs[column];
  return cost != 0 &&
         values_[column] != (cost > 0 ? program_.bounds[column].low : program_.bounds[column].high);
}

void WeightedSearch::recount() {
  for (std::int32_t column = 0; column < program_.width(); ++column) {
    columns_[column].loss = 0;
    if (program_.is_bit(column))
      columns_[column].flip = values_[column] == program_.bounds[column].low ? 1 : -1;
    costly_.assign(column, is_costly(column));
  }
  violation_ = 0;
  for (std::int32_t index = 0; index < program_.height(); ++index) {
    Row& row = rows_[index];
    row.sum = dot(program_.rows[index], values_);
    const double excess = row.excess(row.sum);
    violation_ += excess;
    broken_.assign(index, excess > 0);
    if (row.is_safe(row.sum)) continue;
    for (const auto [column, value] : program_.rows[index])
      columns_[column].loss +=
          row.weight * (row.excess(row.sum + value * columns_[column].flip) - excess);
  }
  objective_ = program_.objective(values_);
  since_recount_ = 0;
  work_ += 4 * program_.pass_work();
}

inline double WeightedSearch::loss(std::int32_t column, double change) {
  if (columns_[column].flip != 0) return columns_[column].loss;
  double total = 0;
  for (const auto [index, value] : program_.columns[column]) {
    const Row& row = rows_[index];
    total += row.weight * (row.excess(row.sum + value * change) - row.excess(row.sum));
  }
  work_ += 5 * std::ssize(program_.columns[column]) + 10;
  return total;
}

inline void WeightedSearch::consider(Move move, Move& best) const {
  if (move.merit > best.merit || (move.merit == best.merit && best.column >= 0 &&
                                  columns_[move.column].moved_at < columns_[best.column].moved_at))
    best = move;
}

void WeightedSearch::apply(const Move& move) {
  Column& own = columns_[move.column];
  const double loss = own.loss;
  const double before = values_[move.column];
  values_[move.column] = program_.bounds[move.column].clamp(before + move.change);
  const double change = values_[move.column] - before;
  objective_ += program_.costs[move.column] * change;
  for (const auto [index, weight] : program_.columns[move.column]) {
    Row& row = rows_[index];
    const double was = std::exchange(row.sum, row.sum + weight * change);
    if (row.is_safe(was) && row.is_safe(row.sum)) continue;
    const Row now = row;
    const double growth = now.excess(now.sum) - now.excess(was);
    violation_ += growth;
    if (growth != 0) broken_.assign(index, now.excess(now.sum) > 0);
    for (const auto [column, value] : program_.rows[index]) {
      Column& other = columns_[column];
      const double shift = value * other.flip;
      other.loss += now.weight * (now.excess(now.sum + shift) - now.excess(was + shift) - growth);
    }
    work_ += 3 * std::ssize(program_.rows[index]) + 15;
  }
  work_ += 5 * std::ssize(program_.columns[move.column]) + 40;
  own.loss = -loss;
  own.flip = -own.flip;
  own.moved_at = steps_;
  own.tabu_until = steps_ + 2 + random_.below(tenure_);
  costly_.assign(move.column, is_costly(move.column));
  strayed_.assign(move.column, true);
}

bool WeightedSearch::lower(double excess) {
  const std::vector<std::int32_t>& costly = costly_.items();
  Move best;
  const std::int32_t count = std::min(costly_.size(), samples_);
  for (std::int32_t sample = 0; sample < count; ++sample) {
    const std::int32_t column =
        costly[count < costly_.size() ? random_.below(costly_.size()) : sample];
    const double cost = program_.costs[column];
    double change = cost > 0 ? -1 : 1;
    if (columns_[column].flip == 0) {
      // Mostly far more than is needed, or the objective would fall by crumbs.
      constexpr double kWidestStride = 1e3;
      const double wanted = std::max(excess, tuning::kLeastRealGain * (1 + std::abs(objective_))) *
                            std::pow(kWidestStride, std::pow(random_.uniform(), 2)) /
                            std::abs(cost);
      change *=
          program_.is_integer(column) ? std::max(std::floor(wanted / kWidestStride), 1.0) : wanted;
      change = program_.bounds[column].clamp(values_[column] + change) - values_[column];
      if (change == 0 || std::abs(values_[column]) > tuning::kLargestValue) continue;
    }
    constexpr double kTabu = 1e30;
    const double merit = loss(column, change) / (cost * change);
    consider(
        {column, change, columns_[column].moved_at + 1 >= steps_ && steps_ > 1 ? -kTabu : merit},
        best);
  }
  work_ += (count < costly_.size() ? 9 : 5) * count + 30;
  if (best.column >= 0) apply(best);
  return best.column >= 0;
}

void WeightedSearch::repair(std::int32_t row) {
  const double shortfall = rows_[row].sides.clamp(rows_[row].sum) - rows_[row].sum;
  const std::span<const Entry> entries = program_.rows[row];
  const bool samples = entries.size() > tuning::kMostRepairs;
  Move best;
  for (std::size_t i = 0; i < std::min(entries.size(), tuning::kMostRepairs); ++i) {
    const auto [column, value] = entries[samples ? random_.below(entries.size()) : i];
    double change = columns_[column].flip;
    if (change == 0) {
      change = shortfall / value;
      if (program_.is_integer(column))
        change = std::copysign(std::ceil(std::abs(change) - kNearlyWhole), change);
      change = program_.bounds[column].clamp(values_[column] + change) - values_[column];
      if (std::abs(values_[column] + change) > tuning::kLargestValue) continue;
    }
    if (change * value * shortfall <= 0) continue;
    constexpr double kTabu = 1e30;
    constexpr double kFreeShare = 0.5;
    const double gain = -loss(column, change);
    const double cost = std::max(program_.costs[column] * change, kFreeShare * least_cost_);
    consider({column, change,
              columns_[column].tabu_until > steps_ ? -kTabu
              : gain > 0                           ? gain / cost
                                                   : gain},
             best);
  }
  work_ += 6 * std::min<std::int64_t>(std::ssize(entries), tuning::kMostRepairs) + 40;
  if (best.column >= 0) apply(best);
}

void WeightedSearch::raise_weights() {
  const std::int32_t count = std::min(broken_.size(), tuning::kMostRaisedRows);
  for (std::int32_t i = 0; i < count; ++i) {
    const std::int32_t index =
        broken_.items()[count < broken_.size() ? random_.below(broken_.size()) : i];
    rows_[index].weight += rows_[index].unit;
    const Row row = rows_[index];
    const double excess = row.excess(row.sum);
    for (const auto [column, value] : program_.rows[index])
      columns_[column].loss +=
          row.unit * (row.excess(row.sum + value * columns_[column].flip) - excess);
    work_ += 2 * std::ssize(program_.rows[index]) + 15;
  }
}

void WeightedSearch::keep_if_best() {
  const bool is_feasible = broken_.size() == 0;
  if (is_feasible ? best_.is_feasible() && objective_ > best_.objective
                  : !(violation_ < best_.violation && violation_ > 0))
    return;
  best_.objective = objective_;
  best_.violation = is_feasible ? 0 : violation_;
  while (strayed_.size() > 0) {
    const std::int32_t column = strayed_.items().back();
    best_.values[column] = values_[column];
    strayed_.assign(column, false);
  }
}

std::int64_t WeightedSearch::step() {
  constexpr std::int64_t kPassesPerRecount = 1000;
  if (since_recount_ > kPassesPerRecount * program_.pass_work()) recount();
  while (work_ < tuning::kSliceWork) {
    ++steps_;
    work_ += 30;
    const double target =
        best_.is_feasible() ? next_better(best_.objective, objective_step_) - room_ : kUnlimited;
    for (int moves = 0;
         moves < tuning::kMostLowerings && objective_ > target && lower(objective_ - target);
         ++moves)
      keep_if_best();
    if (broken_.size() == 0) continue;
    repair(broken_.items()[random_.below(broken_.size())]);
    keep_if_best();
    raise_weights();
  }
  since_recount_ += work_;
  return std::exchange(work_, 0);
}

void WeightedSearch::transfer(Archive& archive) {
  archive.raw(rows_, columns_);
  archive(random_, values_, broken_, costly_, strayed_, best_, objective_, violation_, steps_,
          since_recount_, work_, tenure_, samples_, room_);
}

}  // namespace pqqa::linear
