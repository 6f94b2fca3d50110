#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "pqqa/optim/support/archive.hpp"

namespace pqqa::linear {

inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();
/// A row may be off by this much. It leaves room below the 10⁻⁶ that answers are checked to.
inline constexpr double kSlack = 2e-7;
/// A number this near to a whole one counts as that.
inline constexpr double kNearlyWhole = 1e-6;

struct Range {
  double low = -kUnlimited;
  double high = kUnlimited;

  [[nodiscard]] bool is_fixed() const { return low == high; }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] double clamp(double value) const { return std::max(low, std::min(value, high)); }
  [[nodiscard]] double excess(double value) const {
    return value > high ? value - high : value < low ? low - value : 0;
  }
  /// For a factor other than 0.
  [[nodiscard]] Range times(double factor) const {
    return factor > 0 ? Range{low * factor, high * factor} : Range{high * factor, low * factor};
  }
  [[nodiscard]] Range plus(double shift) const { return {low + shift, high + shift}; }
  bool operator==(const Range&) const = default;
};

struct Entry {
  std::int32_t index;
  double value;
};

/// A sparse matrix, line by line.
class Matrix {
 public:
  [[nodiscard]] std::int32_t lines() const { return static_cast<std::int32_t>(starts_.size() - 1); }
  [[nodiscard]] std::int64_t entries() const { return std::ssize(entries_); }
  [[nodiscard]] std::span<const Entry> operator[](std::int32_t line) const {
    return {entries_.data() + starts_[line], entries_.data() + starts_[line + 1]};
  }
  std::span<Entry> operator[](std::int32_t line) {
    return {entries_.data() + starts_[line], entries_.data() + starts_[line + 1]};
  }

  void reserve(std::int64_t entries) { entries_.reserve(entries); }
  /// Adds to the line that close() ends.
  void push(std::int32_t index, double value) { entries_.push_back({index, value}); }
  void close() { starts_.push_back(entries()); }
  void append(std::span<const Entry> line);
  /// Keeps the first lines.
  void truncate(std::int32_t lines);

  [[nodiscard]] Matrix transposed(std::int32_t width) const;

  void transfer(Archive& archive) { archive.raw(starts_, entries_); }

 private:
  std::vector<std::int64_t> starts_{0};
  std::vector<Entry> entries_;
};

/// Minimise constant + costs · x, with each x within its bounds and each row within its sides.
struct Program {
  double constant = 0;
  std::vector<double> costs;
  std::vector<Range> bounds;
  std::vector<std::uint8_t> integers;  // 1 for a column that must be whole
  Matrix rows;
  std::vector<Range> sides;
  Matrix columns;  // see finish()

  [[nodiscard]] std::int32_t width() const { return static_cast<std::int32_t>(costs.size()); }
  [[nodiscard]] std::int32_t height() const { return rows.lines(); }
  [[nodiscard]] bool is_integer(std::int32_t column) const { return integers[column] != 0; }
  [[nodiscard]] bool is_bit(std::int32_t column) const {
    return is_integer(column) && bounds[column].width() == 1;
  }
  /// Roughly the nanoseconds of one pass over it.
  [[nodiscard]] std::int64_t pass_work() const {
    return 2 * (rows.entries() + 2 * std::int64_t{width()} + 2 * std::int64_t{height()}) + 100;
  }

  void add_column(double cost, Range range, bool is_whole);
  void add_row(std::span<const Entry> entries, Range range);
  /// Call it once the rows are complete.
  void finish() { columns = rows.transposed(width()); }

  [[nodiscard]] double objective(std::span<const double> values) const;
  /// The total by which rows are off, of those that are off by more than rounding explains.
  [[nodiscard]] double violation(std::span<const double> values) const;
  /// What all differences between objectives are multiples of, or 0.
  [[nodiscard]] double objective_step() const;

  void transfer(Archive& archive);
};

/// A solution, if it has values.
struct Found {
  std::vector<double> values;
  double objective = kUnlimited;
  double violation = kUnlimited;

  static Found of(const Program& program, std::vector<double> values);
  [[nodiscard]] bool is_feasible() const { return violation == 0; }
  [[nodiscard]] bool beats(const Found& other) const {
    return std::pair(violation, objective) < std::pair(other.violation, other.objective);
  }
  void transfer(Archive& archive) { archive(values, objective, violation); }
};

double dot(std::span<const Entry> line, std::span<const double> values);

/// The highest objective that counts as better than `objective`, given Program::objective_step().
double next_better(double objective, double step);

/// Adds up sparse lines.
class Accumulator {
 public:
  explicit Accumulator(std::int32_t width) : sums_(width), sizes_(width) {}

  void add(std::int32_t index, double value);
  void add(std::span<const Entry> line, double factor);
  /// The sum, without what cancelled. The next one starts from nothing.
  const std::vector<Entry>& take();

 private:
  std::vector<double> sums_;
  std::vector<double> sizes_;
  std::vector<std::int32_t> touched_;
  std::vector<Entry> taken_;
};

}  // namespace pqqa::linear
