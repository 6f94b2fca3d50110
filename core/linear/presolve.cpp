#include "pqqa/core/linear/presolve.hpp"

#include <cmath>
#include <numeric>

#include "pqqa/core/linear/box.hpp"

namespace pqqa::linear {
namespace {

/// A row of one entry is a bound, however little it narrows the column.
bool apply_singletons(const Program& program, std::vector<Range>& bounds) {
  for (std::int32_t row = 0; row < program.height(); ++row) {
    if (program.rows[row].size() != 1) continue;
    const auto [column, value] = program.rows[row].front();
    Range range = program.sides[row].times(1 / value);
    if (program.is_integer(column)) {
      const double room = kSlack / std::abs(value);
      range = {std::ceil(range.low - room) + 0.0, std::floor(range.high + room)};
    }
    Range& own = bounds[column];
    if (std::max(range.low - own.high, own.low - range.high) * std::abs(value) > kSlack)
      return false;
    own = {own.clamp(range.low), own.clamp(range.high)};
  }
  return true;
}

/// Fixes each column that neither its cost nor any row wants away from one of its ends.
bool fix_dominated(Presolved& presolved, std::span<const std::uint8_t> read_elsewhere,
                   std::vector<Range>& bounds) {
  const Program& program = presolved.program;
  bool changed = false;
  for (std::int32_t column = 0; column < program.width(); ++column) {
    if (!read_elsewhere.empty() && read_elsewhere[presolved.lifting.kept[column]] != 0) continue;
    bool may_fall = program.costs[column] >= 0;
    bool may_rise = program.costs[column] <= 0;
    for (const auto [row, value] : program.columns[column]) {
      const Range sides = program.sides[row].times(value);
      may_fall = may_fall && std::isinf(sides.low);
      may_rise = may_rise && std::isinf(sides.high);
      if (!may_fall && !may_rise) break;
    }
    Range& own = bounds[column];
    const double end = may_fall && may_rise ? own.clamp(0) : may_fall ? own.low : own.high;
    if (!(may_fall || may_rise) || std::isinf(end)) continue;
    own = {end, end};
    changed = true;
  }
  return changed;
}

/// A row of whole numbers is divided by their common divisor, and its sides are rounded.
void round_sides(const Program& program, std::span<Entry> entries, Range& sides) {
  std::int64_t divisor = 0;
  for (const auto [column, value] : entries) {
    if (!program.is_integer(column) || value != std::rint(value) || std::abs(value) > 0x1p53)
      return;
    if (divisor != 1) divisor = std::gcd(divisor, std::llrint(value));
  }
  const auto unit = static_cast<double>(divisor);
  const Range rounded{std::ceil((sides.low - kSlack) / unit),
                      std::floor((sides.high + kSlack) / unit)};
  if (rounded.low > rounded.high) return;
  sides = rounded;
  for (Entry& entry : entries) entry.value /= unit;
}

/// Where one step of an integer from its worst end settles an inequality, a larger coefficient
/// only weakens the relaxation.
void tighten_coefficients(const Program& program, std::span<Entry> entries, Range& sides) {
  if (std::isfinite(sides.width())) return;
  const double sign = std::isfinite(sides.high) ? 1 : -1;
  double& side = sign > 0 ? sides.high : sides.low;
  const double surplus =
      Activity::of(entries, program.bounds).range().times(sign).high - sign * side;
  if (!(surplus > 10 * kSlack) || std::isinf(surplus)) return;
  for (auto& [column, value] : entries) {
    if (!program.is_integer(column) || std::abs(value) <= surplus * (1 + kNearlyWhole)) continue;
    const double smaller = std::copysign(surplus, value);
    side -= (value - smaller) *
            (sign * value > 0 ? program.bounds[column].high : program.bounds[column].low);
    value = smaller;
  }
}

void tighten_rows(Program& program) {
  for (std::int32_t row = 0; row < program.height(); ++row) {
    round_sides(program, program.rows[row], program.sides[row]);
    tighten_coefficients(program, program.rows[row], program.sides[row]);
  }
  program.finish();
}

/// Goes on from `presolved` within narrower bounds.
bool shrink(Presolved& presolved, std::span<const Range> bounds, std::int64_t& work) {
  presolved.program.columns = {};
  std::optional<Presolved> smaller = restricted(presolved.program, bounds, work);
  if (!smaller) return false;
  Lifting& lifting = presolved.lifting;
  for (std::size_t column = 0; column < bounds.size(); ++column)
    lifting.base[lifting.kept[column]] += smaller->lifting.base[column];
  lifting.kept = smaller->lifting.restrict(lifting.kept);
  presolved.program = std::move(smaller->program);
  return true;
}

}  // namespace

std::vector<double> Lifting::lift(std::span<const double> values) const {
  std::vector<double> all = base;
  for (std::size_t column = 0; column < kept.size(); ++column) all[kept[column]] = values[column];
  for (std::int32_t index = sums.lines() - 1; index >= 0; --index) {
    const Definition& definition = definitions[index];
    double& value = all[definition.column];
    value += dot(sums[index], all);
    value = definition.bounds.clamp(definition.is_integer ? std::rint(value) : value) + 0.0;
  }
  return all;
}

Presolved as_presolved(Program program) {
  if (program.columns.lines() == 0) program.finish();
  Lifting lifting{std::vector<std::int32_t>(program.width()), std::vector<double>(program.width())};
  std::iota(lifting.kept.begin(), lifting.kept.end(), 0);
  return {std::move(program), std::move(lifting)};
}

std::optional<Presolved> restricted(const Program& program, std::span<const Range> bounds,
                                    std::int64_t& work) {
  Presolved result{{.constant = program.constant}, {.base = std::vector<double>(program.width())}};
  Program& own = result.program;
  std::vector<std::int32_t> renamed(program.width(), -1);
  for (std::int32_t column = 0; column < program.width(); ++column) {
    if (bounds[column].is_fixed()) {
      result.lifting.base[column] = bounds[column].low;
      own.constant += program.costs[column] * bounds[column].low;
      continue;
    }
    renamed[column] = own.width();
    result.lifting.kept.push_back(column);
    own.add_column(program.costs[column], bounds[column], program.is_integer(column));
  }
  if (2 * own.width() > program.width()) own.rows.reserve(program.rows.entries());
  std::vector<Entry> entries;
  for (std::int32_t row = 0; row < program.height(); ++row) {
    entries.clear();
    double fixed = 0;
    for (const auto [column, value] : program.rows[row]) {
      if (renamed[column] >= 0) {
        entries.push_back({renamed[column], value});
      } else {
        fixed += value * result.lifting.base[column];
      }
    }
    Range sides = program.sides[row].plus(-fixed);
    const Range sum = Activity::of(entries, own.bounds).range();
    const double slack = kSlack + 1e-13 * std::abs(fixed);
    if (sum.low > sides.high + slack || sum.high < sides.low - slack) return std::nullopt;
    const bool needs_low = sum.low < sides.low - slack / 4;
    const bool needs_high = sum.high > sides.high + slack / 4;
    if (entries.empty() || (!needs_low && !needs_high)) continue;
    // An equality stays one, since one-hot rows and definitions are known by that.
    if (!sides.is_fixed())
      sides = {needs_low ? sides.low : -kUnlimited, needs_high ? sides.high : kUnlimited};
    own.add_row(entries, sides);
  }
  own.finish();
  work += 2 * program.pass_work() + 3 * own.pass_work();
  return result;
}

bool presolve(Presolved& presolved, std::span<const std::uint8_t> read_elsewhere,
              std::int64_t& work) {
  constexpr int kMostRounds = 12;
  constexpr double kLeastShrinking = 0.995;
  Program& program = presolved.program;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::int64_t before = program.pass_work();
    work += 6 * before;
    std::vector<Range> bounds;
    {
      Box box(program);
      if (!box.propagate()) return false;
      bounds = box.bounds();
      work += box.take_work();
    }
    if (!apply_singletons(program, bounds)) return false;
    fix_dominated(presolved, read_elsewhere, bounds);
    if (!shrink(presolved, bounds, work)) return false;
    tighten_rows(program);
    const bool has_substituted = substitute(presolved, read_elsewhere);
    if (has_substituted && !shrink(presolved, std::vector(program.bounds), work)) return false;
    if (!has_substituted &&
        static_cast<double>(program.pass_work()) > kLeastShrinking * static_cast<double>(before)) {
      break;
    }
  }
  return true;
}

}  // namespace pqqa::linear
