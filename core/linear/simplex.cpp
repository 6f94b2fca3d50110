#include "pqqa/core/linear/simplex.hpp"

#include <cmath>
#include <numeric>

#include "pqqa/optim/random.hpp"

namespace pqqa::linear {
namespace {

constexpr double kPrimalSlack = 1e-8;
constexpr double kDualSlack = 1e-8;
constexpr double kSmallestPivot = 1e-8;
/// Stands in for a missing bound while a reduced cost points that way.
constexpr double kFarAway = 1e7;

double power_of_two_near(double value) { return value > 0 ? std::ldexp(1, std::ilogb(value)) : 1; }

/// The geometric mean of a line's largest and smallest entry.
double middle_size(std::span<const Entry> line, std::span<const double> factors) {
  double smallest = kUnlimited;
  double largest = 0;
  for (const auto [index, value] : line) {
    smallest = std::min(smallest, std::abs(value) * factors[index]);
    largest = std::max(largest, std::abs(value) * factors[index]);
  }
  return line.empty() ? 1 : std::sqrt(std::max(smallest, 1e-6 * largest) * largest);
}

}  // namespace

Simplex::Simplex(const Program& program, std::vector<std::int32_t> basis)
    : width_(program.width()),
      height_(program.height()),
      rows_(program.rows),
      constant_(program.constant),
      shifts_(width_ + height_),
      values_(width_ + height_),
      reduced_(width_ + height_),
      weights_(width_ + height_, 1),
      states_(width_ + height_, State::fixed),
      basis_(std::move(basis)),
      moved_(height_),
      work_(8 * program.pass_work()),
      inverse_row_(height_),
      column_(height_),
      scratch_(width_ + height_) {
  scale(program);
  perturb_costs();
  if (basis_.empty()) {
    basis_.resize(height_);
    std::iota(basis_.begin(), basis_.end(), width_);
  }
  refresh();
}

void Simplex::scale(const Program& program) {
  scales_.assign(width_ + height_, 1);
  std::vector<double> row_factors(height_, 1);
  const auto scale_rows = [&] {
    for (std::int32_t row = 0; row < height_; ++row)
      row_factors[row] = 1 / power_of_two_near(middle_size(program.rows[row], scales_));
  };
  scale_rows();
  // Integers keep their unit, which the tolerances are meant in.
  for (std::int32_t column = 0; column < width_; ++column) {
    if (!program.is_integer(column))
      scales_[column] = 1 / power_of_two_near(middle_size(program.columns[column], row_factors));
  }
  scale_rows();

  double total = 0;
  double count = 0;
  for (std::int32_t column = 0; column < width_; ++column) {
    costs_.push_back(program.costs[column] * scales_[column]);
    bounds_.push_back(program.bounds[column].times(1 / scales_[column]));
    total += costs_.back() != 0 ? std::ilogb(costs_.back()) : 0;
    count += costs_.back() != 0 ? 1 : 0;
  }
  cost_scale_ = std::exp2(std::rint(total / std::max(count, 1.0)));
  for (double& cost : costs_) cost /= cost_scale_;
  costs_.resize(width_ + height_);
  for (std::int32_t row = 0; row < height_; ++row) {
    for (auto& [column, value] : rows_[row]) value *= row_factors[row] * scales_[column];
    scales_[width_ + row] = 1 / row_factors[row];
    bounds_.push_back(program.sides[row].times(-row_factors[row]));
  }
  columns_ = rows_.transposed(width_);
}

void Simplex::perturb_costs() {
  constexpr double kPerturbation = 1e-6;
  Random random(1);
  for (std::int32_t column = 0; column < width_; ++column) {
    const double size = kPerturbation * (1 + random.uniform());
    shifts_[column] = std::copysign(size / std::max(bounds_[column].width(), 1.0), costs_[column]);
  }
}

void Simplex::add_column(std::int32_t variable, double factor, std::span<double> vector) {
  if (variable >= width_) {
    vector[variable - width_] += factor;
    return;
  }
  for (const auto [row, value] : columns_[variable]) vector[row] += factor * value;
  work_ += std::ssize(columns_[variable]) + 5;
}

void Simplex::place(std::int32_t variable) {
  const auto [low, high] = bounds_[variable];
  double& reduced = reduced_[variable];
  const double before = values_[variable];
  bool is_high = std::abs(reduced) > kDualSlack ? reduced < 0
                                                : std::abs(before - high) < std::abs(before - low);
  // A small wrong sign is rounding error, and no reason to go far away.
  constexpr double kForgiven = 1e-6;
  if (std::isinf(is_high ? high : low) && std::abs(reduced) < kForgiven) {
    shifts_[variable] -= std::exchange(reduced, 0);
    is_high = std::isfinite(high);
  }
  double value = is_high ? high : low;
  states_[variable] = low == high ? State::fixed : is_high ? State::falls : State::rises;
  if (std::isinf(value) && reduced == 0) {
    value = 0;
    states_[variable] = State::free;
  } else if (std::isinf(value)) {
    value = bounds_[variable].clamp(0) + std::copysign(kFarAway, value);
  }
  if (value == before) return;
  values_[variable] = value;
  objective_ += reduced * (value - before);
  add_column(variable, value - before, moved_);
  has_moved_ = true;
}

void Simplex::follow_moves() {
  if (!std::exchange(has_moved_, false)) return;
  factors_.solve(moved_);
  for (std::int32_t row = 0; row < height_; ++row)
    values_[basis_[row]] -= std::exchange(moved_[row], 0);
  work_ += 2 * std::int64_t{height_};
}

void Simplex::refresh() {
  factors_.factorise(columns_, basis_);
  std::ranges::replace(states_, State::basic, State::fixed);
  for (std::int32_t row = 0; row < height_; ++row) {
    states_[basis_[row]] = State::basic;
    column_[row] = costs_[basis_[row]] + shifts_[basis_[row]];
  }
  factors_.solve_transposed(column_);
  for (std::int32_t variable = 0; variable < width_ + height_; ++variable) {
    if (states_[variable] == State::basic) {
      values_[variable] = reduced_[variable] = 0;
      continue;
    }
    reduced_[variable] =
        costs_[variable] + shifts_[variable] -
        (variable < width_ ? dot(columns_[variable], column_) : column_[variable - width_]);
    place(variable);
  }
  std::ranges::fill(moved_, 0);
  objective_ = 0;
  for (std::int32_t variable = 0; variable < width_ + height_; ++variable) {
    if (values_[variable] != 0) add_column(variable, values_[variable], moved_);
    objective_ += reduced_[variable] * values_[variable];
  }
  has_moved_ = true;
  follow_moves();
  work_ += columns_.entries() + 20 * std::int64_t{width_ + height_};
}

void Simplex::set_bounds(std::int32_t column, Range range) {
  range = range.times(1 / scales_[column]);
  if (range == bounds_[column]) return;
  bounds_[column] = range;
  steps_ = 0;
  work_ += 15;
  if (states_[column] != State::basic) place(column);
}

double Simplex::bound() const {
  // Of all sums of the rows, so valid however far the method has got.
  double least = 0;
  for (std::int32_t variable = 0; variable < width_ + height_; ++variable) {
    const double reduced = reduced_[variable] - shifts_[variable];
    const double end = reduced > 0 ? bounds_[variable].low : bounds_[variable].high;
    least += reduced *
             (std::isinf(end) && std::abs(reduced) < 10 * kDualSlack ? values_[variable] : end);
  }
  work_ += 2 * std::int64_t{width_ + height_};
  return constant_ + cost_scale_ * least;
}

std::vector<double> Simplex::values() const {
  std::vector<double> own(width_);
  for (std::int32_t column = 0; column < width_; ++column) own[column] = value(column);
  return own;
}

std::vector<Entry> Simplex::isolating_rows(std::int32_t place) {
  std::ranges::fill(inverse_row_, 0);
  inverse_row_[place] = scales_[basis_[place]];
  factors_.solve_transposed(inverse_row_);
  std::vector<Entry> rows;
  for (std::int32_t row = 0; row < height_; ++row) {
    if (std::abs(inverse_row_[row]) > 1e-11)
      rows.push_back({row, inverse_row_[row] / scales_[width_ + row]});
  }
  return rows;
}

std::int32_t Simplex::choose_row() const {
  std::int32_t best = -1;
  double steepest = 0;
  for (std::int32_t row = 0; row < height_; ++row) {
    const std::int32_t variable = basis_[row];
    const double excess = bounds_[variable].excess(values_[variable]);
    if (excess <= kPrimalSlack || excess * excess <= steepest * weights_[variable]) continue;
    steepest = excess * excess / weights_[variable];
    best = row;
  }
  work_ += 3 * std::int64_t{height_};
  return best;
}

void Simplex::price(std::int32_t row) {
  constexpr double kNothing = 1e-12;
  std::ranges::fill(inverse_row_, 0);
  inverse_row_[row] = 1;
  factors_.solve_transposed(inverse_row_);
  pivot_row_.clear();
  std::int64_t entries = 0;
  for (std::int32_t other = 0; other < height_; ++other) {
    const double factor = inverse_row_[other];
    if (std::abs(factor) <= kNothing) continue;
    pivot_row_.push_back({width_ + other, factor});
    for (const auto [column, value] : rows_[other]) scratch_[column] += factor * value;
    entries += std::ssize(rows_[other]);
  }
  const auto collect = [&](std::int32_t column) {
    const double value = std::exchange(scratch_[column], 0);
    if (std::abs(value) > kNothing) pivot_row_.push_back({column, value});
  };
  if (2 * entries > width_) {
    for (std::int32_t column = 0; column < width_; ++column) collect(column);
  } else {
    for (std::size_t slack = pivot_row_.size(); slack-- > 0;) {
      for (const Entry& entry : rows_[pivot_row_[slack].index - width_]) collect(entry.index);
    }
  }
  work_ += entries + std::min<std::int64_t>(2 * entries, width_) + 16 * std::ssize(pivot_row_) +
           2 * std::int64_t{height_} + 200;
}

std::int32_t Simplex::choose_entering(double excess) {
  // Passing a breakpoint flips its variable to the other bound, which takes up some of the excess.
  const double sign = std::copysign(1, excess);
  double left = std::abs(excess);
  double farthest = kUnlimited;
  breakpoints_.clear();
  for (const auto [variable, value] : pivot_row_) {
    const State state = states_[variable];
    const double slope = state == State::rises   ? sign * value
                         : state == State::falls ? -sign * value
                                                 : std::abs(value);
    if (state <= State::fixed || slope <= kSmallestPivot) continue;
    const double room =
        std::max(state == State::falls ? -reduced_[variable] : reduced_[variable], 0.0);
    if (room > farthest * slope) continue;
    breakpoints_.push_back({room / slope, slope, variable});
    if (slope * bounds_[variable].width() >= left)
      farthest = std::min(farthest, (room + kDualSlack) / slope);
  }
  std::erase_if(breakpoints_, [&](const Breakpoint& point) { return point.ratio > farthest; });
  std::ranges::make_heap(breakpoints_, std::greater(), &Breakpoint::ratio);
  work_ += 10 * std::ssize(breakpoints_);

  auto passed = breakpoints_.end();
  double largest = 0;
  for (; passed != breakpoints_.begin() && breakpoints_.front().ratio <= farthest; --passed) {
    const Breakpoint point = breakpoints_.front();
    std::ranges::pop_heap(breakpoints_.begin(), passed, std::greater(), &Breakpoint::ratio);
    largest = std::max(largest, point.slope);
    left -= point.slope * bounds_[point.variable].width();
    if (left <= kPrimalSlack) farthest = std::min(farthest, point.ratio + kDualSlack / point.slope);
    work_ += 40;
  }
  if (left > kPrimalSlack) return -1;
  // The last breakpoint whose pivot is sound; and of those that tie with it, the largest.
  constexpr double kSoundShare = 0.01;
  const Breakpoint* best = nullptr;
  for (; passed != breakpoints_.end(); ++passed) {
    if (best != nullptr && (best->ratio - passed->ratio) * best->slope > kDualSlack) break;
    if (best != nullptr ? passed->slope > best->slope : passed->slope >= kSoundShare * largest)
      best = &*passed;
  }
  return best != nullptr ? best->variable : -1;
}

bool Simplex::proves_infeasible(std::int32_t leaving) const {
  Range sum = bounds_[leaving];
  for (const auto [variable, value] : pivot_row_) {
    const Range term = bounds_[variable].times(value);
    if (variable == leaving || (std::abs(value) <= kSmallestPivot && std::isinf(term.width())))
      continue;
    sum = {sum.low + term.low, sum.high + term.high};
  }
  return sum.excess(0) > kPrimalSlack / 2;
}

void Simplex::update_weights(std::int32_t row, std::int32_t entering) {
  constexpr double kLeastWeight = 1e-4;
  const double own =
      std::inner_product(inverse_row_.begin(), inverse_row_.end(), inverse_row_.begin(), 0.0);
  factors_.solve(inverse_row_);
  const double inverse = 1 / column_[row];
  for (std::int32_t other = 0; other < height_; ++other) {
    if (column_[other] == 0) continue;
    const double ratio = column_[other] * inverse;
    double& weight = weights_[basis_[other]];
    weight = std::max(weight + ratio * (ratio * own - 2 * inverse_row_[other]), kLeastWeight);
  }
  weights_[entering] = std::max(own * inverse * inverse, kLeastWeight);
  work_ += 6 * std::int64_t{height_};
}

void Simplex::exchange(std::int32_t row, std::int32_t entering, double target) {
  const std::int32_t leaving = basis_[row];
  const double excess = values_[leaving] - target;
  double stride = reduced_[entering] / column_[row];
  if (stride * excess < 0) {
    shifts_[entering] -= std::exchange(reduced_[entering], 0);
    stride = 0;
  }
  objective_ += stride * excess;
  for (const auto [variable, value] : stride != 0 ? std::span(pivot_row_) : std::span<Entry>()) {
    const State state = states_[variable];
    if (state == State::basic || variable == entering) continue;
    const double reduced = reduced_[variable] -= stride * value;
    if (state == State::fixed) continue;
    if ((state != State::falls && reduced < -kDualSlack) ||
        (state != State::rises && reduced > kDualSlack))
      place(variable);
  }
  follow_moves();
  const double change = (values_[leaving] - target) / column_[row];
  for (std::int32_t other = 0; other < height_; ++other)
    values_[basis_[other]] -= change * column_[other];
  values_[entering] += change;
  values_[leaving] = target;
  reduced_[entering] = 0;
  reduced_[leaving] = -stride;
  states_[entering] = State::basic;
  states_[leaving] = bounds_[leaving].is_fixed() ? State::fixed
                     : excess > 0                ? State::falls
                                                 : State::rises;
  basis_[row] = entering;
  factors_.exchange(row, column_);
}

Simplex::Status Simplex::step(std::int32_t row) {
  const std::int32_t leaving = basis_[row];
  const double target = bounds_[leaving].clamp(values_[leaving]);
  price(row);
  const std::int32_t entering = choose_entering(values_[leaving] - target);
  if (entering < 0 && proves_infeasible(leaving)) return Status::infeasible;
  if (entering >= 0) {
    std::ranges::fill(column_, 0);
    add_column(entering, 1, column_);
    factors_.solve(column_);
    // The pivot is worked out by row and by column, which shows when the factors have decayed.
    const double pivot =
        entering < width_ ? dot(columns_[entering], inverse_row_) : inverse_row_[entering - width_];
    if (std::abs(column_[row] - pivot) <= 1e-6 * std::abs(pivot)) {
      update_weights(row, entering);
      exchange(row, entering, target);
      if (factors_.is_worn()) refresh();
      return Status::unfinished;
    }
  }
  if (factors_.exchanges() == 0) return Status::failed;
  refresh();
  return Status::unfinished;
}

Simplex::Status Simplex::solve(std::int64_t work, double cutoff) {
  const std::int64_t most_steps = 1000 + 20 * std::int64_t{width_ + height_};
  follow_moves();
  for (const std::int64_t limit = work_ + work; work_ < limit; work_ += factors_.take_work()) {
    if (constant_ + cost_scale_ * objective_ > cutoff && bound() > cutoff) return Status::beaten;
    const std::int32_t row = choose_row();
    if (row < 0) return std::isfinite(objective_) ? Status::optimal : Status::failed;
    if (++steps_ > most_steps) return Status::failed;
    if (const Status status = step(row); status != Status::unfinished) return status;
  }
  return Status::unfinished;
}

void Simplex::transfer(Archive& archive) {
  archive.raw(bounds_, states_);
  archive(shifts_, values_, reduced_, weights_, basis_, factors_, moved_, has_moved_, objective_,
          steps_, work_);
}

}  // namespace pqqa::linear
