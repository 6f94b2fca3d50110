#include <cmath>

#include "pqqa/core/linear/presolve.hpp"

namespace pqqa::linear {
namespace {

/// Picks equalities and the column that each defines, so that no definition reads another.
class Definer {
 public:
  Definer(const Presolved& presolved, std::span<const std::uint8_t> read_elsewhere)
      : program_(presolved.program),
        is_barred_(program_.width()),
        pivots_(program_.width(), {-1, 0}) {
    for (std::int32_t column = 0; column < program_.width() && !read_elsewhere.empty(); ++column)
      is_barred_[column] = read_elsewhere[presolved.lifting.kept[column]];
  }

  /// By column, its row and its coefficient there; or the row -1.
  std::vector<Entry> run() {
    for (std::int32_t row = 0; row < program_.height(); ++row) {
      if (!program_.sides[row].is_fixed()) continue;
      const std::optional<Entry> pivot = best_pivot(row);
      if (!pivot) continue;
      pivots_[pivot->index] = {row, pivot->value};
      for (const Entry& entry : program_.rows[row]) is_barred_[entry.index] = 1;
    }
    return std::move(pivots_);
  }

 private:
  [[nodiscard]] std::optional<Entry> best_pivot(std::int32_t row) const {
    constexpr double kLeastShareOfLargest = 1e-3;
    constexpr std::int64_t kUsesOfAReal = 3;
    const std::span<const Entry> entries = program_.rows[row];
    const auto is_whole = [](double value) { return value == std::rint(value); };
    double largest = 0;
    double smallest = kUnlimited;
    for (const auto [column, value] : entries) {
      if (pivots_[column].index >= 0) return std::nullopt;
      largest = std::max(largest, std::abs(value));
      smallest = std::min(smallest, std::abs(value));
    }
    const bool has_whole_steps =
        is_whole(program_.sides[row].low / smallest) &&
        std::ranges::all_of(entries, [&](const Entry& entry) {
          return program_.is_integer(entry.index) && is_whole(entry.value / smallest);
        });

    std::optional<Entry> best;
    std::pair<std::int64_t, double> least_harm;
    for (const auto [column, value] : entries) {
      const std::int64_t uses = std::ssize(program_.columns[column]);
      const bool is_sparse = entries.size() == 2 || uses == 1;
      // A bit of a longer row is no slack, and the moves keep one-hot and cardinality rows.
      const bool fits =
          program_.is_integer(column)
              ? has_whole_steps && std::abs(value) == smallest &&
                    (program_.is_bit(column) ? entries.size() == 2 : is_sparse)
              : std::abs(value) >= kLeastShareOfLargest * largest &&
                    (is_sparse || (uses <= kUsesOfAReal && is_only_real(row, column)));
      const std::pair harm(uses, -program_.bounds[column].width());
      if (is_barred_[column] != 0 || !fits || entries.size() < 2 || (best && harm >= least_harm))
        continue;
      best = {column, value};
      least_harm = harm;
    }
    return best;
  }

  [[nodiscard]] bool is_only_real(std::int32_t row, std::int32_t column) const {
    return std::ranges::all_of(program_.rows[row], [&](const Entry& entry) {
      return entry.index == column || program_.is_integer(entry.index);
    });
  }

  const Program& program_;
  std::vector<std::uint8_t> is_barred_;
  std::vector<Entry> pivots_;
};

void record_definition(Presolved& presolved, std::int32_t column, Entry pivot) {
  Program& program = presolved.program;
  Lifting& lifting = presolved.lifting;
  const double constant = program.sides[pivot.index].low / pivot.value;
  const double cost = program.costs[column];
  lifting.base[lifting.kept[column]] = constant;
  lifting.definitions.push_back(
      {lifting.kept[column], program.is_integer(column), program.bounds[column]});
  program.constant += cost * constant;
  for (const auto [other, value] : program.rows[pivot.index]) {
    if (other == column) continue;
    lifting.sums.push(lifting.kept[other], -value / pivot.value);
    program.costs[other] -= cost * value / pivot.value;
  }
  lifting.sums.close();
  program.costs[column] = 0;
  program.bounds[column] = {0, 0};
}

}  // namespace

bool substitute(Presolved& presolved, std::span<const std::uint8_t> read_elsewhere) {
  Program& program = presolved.program;
  const std::vector<Entry> pivots = Definer(presolved, read_elsewhere).run();
  if (std::ranges::all_of(pivots, [](const Entry& pivot) { return pivot.index < 0; })) return false;

  Matrix rows;
  std::vector<Range> sides = program.sides;
  Accumulator sum(program.width());
  for (std::int32_t row = 0; row < program.height(); ++row) {
    for (const auto [column, value] : program.rows[row]) {
      const Entry pivot = pivots[column];
      if (pivot.index == row) {
        // What is left of the equality keeps the column within its bounds.
        sides[row] = program.bounds[column].times(-value).plus(sides[row].low);
        continue;
      }
      sum.add(column, value);
      if (pivot.index < 0) continue;
      sum.add(program.rows[pivot.index], -value / pivot.value);
      sides[row] = sides[row].plus(-value / pivot.value * program.sides[pivot.index].low);
    }
    rows.append(sum.take());
  }
  for (std::int32_t column = 0; column < program.width(); ++column) {
    if (pivots[column].index >= 0) record_definition(presolved, column, pivots[column]);
  }
  program.rows = std::move(rows);
  program.sides = std::move(sides);
  return true;
}

}  // namespace pqqa::linear
