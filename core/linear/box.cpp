#include "pqqa/core/linear/box.hpp"

#include <cmath>

namespace pqqa::linear {

Activity Activity::of(std::span<const Entry> row, std::span<const Range> bounds) {
  Activity activity;
  for (const auto [column, value] : row) activity.count(bounds[column].times(value), 1);
  return activity;
}

void Activity::count(Range term, int sign) {
  if (term.low == -kUnlimited) {
    without_least += sign;
  } else {
    least += sign * term.low;
  }
  if (term.high == kUnlimited) {
    without_most += sign;
  } else {
    most += sign * term.high;
  }
}

Box::Box(const Program& program)
    : program_(program),
      bounds_(program.bounds),
      rows_(program.height()),
      work_(2 * program.pass_work()) {
  for (std::int32_t row = 0; row < program.height(); ++row) {
    for (const auto [column, value] : program.rows[row]) {
      const Range term = bounds_[column].times(value);
      rows_[row].activity.count(term, 1);
      rows_[row].reach = std::max(rows_[row].reach, term.width());
    }
    wake(row, /*least_rose=*/true, /*most_fell=*/true);
  }
  for (std::int32_t column = 0; column < program.width(); ++column)
    free_integers_ += program.is_integer(column) && !bounds_[column].is_fixed() ? 1 : 0;
}

inline void Box::wake(std::int32_t row, bool least_rose, bool most_fell) {
  Row& own = rows_[row];
  const auto binds = [&](std::int32_t unlimited, double slack) {
    return slack != kUnlimited && (unlimited == 1 || (unlimited == 0 && slack < own.reach));
  };
  const Range sides = program_.sides[row];
  if (own.is_waiting ||
      !((least_rose && binds(own.activity.without_least, sides.high - own.activity.least)) ||
        (most_fell && binds(own.activity.without_most, own.activity.most - sides.low)))) {
    return;
  }
  own.is_waiting = true;
  waiting_.push_back(row);
}

void Box::set(std::int32_t column, Range range, bool wakes) {
  const Range before = std::exchange(bounds_[column], range);
  if (program_.is_integer(column))
    free_integers_ += (before.is_fixed() ? 1 : 0) - (range.is_fixed() ? 1 : 0);
  const bool is_finite = std::isfinite(before.width() + range.width());
  for (const auto [row, value] : program_.columns[column]) {
    const Range was = before.times(value);
    const Range is = range.times(value);
    Activity& activity = rows_[row].activity;
    if (is_finite) {
      activity.least += is.low - was.low;
      activity.most += is.high - was.high;
    } else {
      activity.count(was, -1);
      activity.count(is, 1);
    }
    if (wakes) wake(row, is.low > was.low, is.high < was.high);
  }
  work_ += 4 * std::ssize(program_.columns[column]) + 10;
}

bool Box::narrow(std::int32_t column, Range range) {
  const Range before = bounds_[column];
  range = {std::max(range.low, before.low), std::min(range.high, before.high)};
  if (range.low > range.high) return false;
  if (range == before) return true;
  trail_.push_back({column, before});
  set(column, range, /*wakes=*/true);
  return true;
}

void Box::imply(std::int32_t column, Range range) {
  // Sums with larger bounds lose the digits that matter; and rows that take turns at narrowing a
  // wide range by a little would go on for ever.
  constexpr double kLargest = 1e9;
  constexpr double kLeastShare = 0.05;
  const Range own = bounds_[column];
  if (program_.is_integer(column))
    range = {std::ceil(range.low - kNearlyWhole) + 0.0, std::floor(range.high + kNearlyWhole)};
  const auto pays = [&](double bound, double gain) {
    const double scale = std::isfinite(own.width()) ? own.width() : 1 + std::abs(bound);
    return std::abs(bound) < kLargest && gain > kLeastShare * scale + 10 * kSlack;
  };
  narrow(column,
         {pays(range.low, range.low - own.low) ? std::min(range.low, own.high) : own.low,
          pays(range.high, own.high - range.high) ? std::max(range.high, own.low) : own.high});
}

bool Box::read(std::int32_t row) {
  const std::span<const Entry> entries = program_.rows[row];
  // Worked out anew, since the running sums drift.
  const Activity activity = rows_[row].activity = Activity::of(entries, bounds_);
  work_ += 5 * std::ssize(entries) + 20;
  const Range sides = program_.sides[row];
  const Range sum = activity.range();
  const double slack = kSlack + 1e-12 * (std::abs(activity.least) + std::abs(activity.most));
  if (sum.low > sides.high + slack || sum.high < sides.low - slack) return false;
  for (const auto [column, value] : entries) {
    if (bounds_[column].is_fixed()) continue;
    const Range term = bounds_[column].times(value);
    Activity others = activity;
    others.count(term, -1);
    const Range rest = others.range();
    const double room = program_.is_integer(column) ? slack : 0;
    const Range allowed{sides.low - rest.high - room, sides.high - rest.low + room};
    if (allowed.low > term.low || allowed.high < term.high) imply(column, allowed.times(1 / value));
  }
  return true;
}

bool Box::propagate(bool lenient) {
  bool holds = true;
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile
  for (std::size_t next = 0; next < waiting_.size(); ++next) {
    const std::int32_t row = waiting_[next];
    // One reading settles an inequality, so its own changes need not wake it.
    const bool is_one_sided = std::isinf(program_.sides[row].width());
    rows_[row].is_waiting = is_one_sided;
    if (holds || lenient) holds = read(row) && holds;
    if (is_one_sided) rows_[row].is_waiting = false;
  }
  waiting_.clear();
  return holds;
}

bool Box::try_narrow(std::int32_t column, Range range) {
  const std::size_t before = mark();
  if (narrow(column, range) && propagate()) return true;
  undo(before);
  return false;
}

void Box::undo(std::size_t mark) {
  for (const std::int32_t row : waiting_) rows_[row].is_waiting = false;
  waiting_.clear();
  for (; trail_.size() > mark; trail_.pop_back())
    set(trail_.back().column, trail_.back().before, /*wakes=*/false);
}

void Box::transfer(Archive& archive) {
  archive.raw(bounds_, rows_, trail_);
  archive(waiting_, free_integers_, work_);
}

}  // namespace pqqa::linear
