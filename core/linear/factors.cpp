#include "pqqa/core/linear/factors.hpp"

#include <cmath>
#include <optional>

namespace pqqa::linear {
namespace {

constexpr double kNegligible = 1e-13;

/// vector -= factor × line. Returns the work.
std::int64_t subtract(std::span<double> vector, std::span<const Entry> line, double factor) {
  for (const auto [index, value] : line) vector[index] -= factor * value;
  return std::ssize(line) + 8;
}

}  // namespace

/// Gaussian elimination that picks sparse pivots, after Markowitz. Columns are places in the basis.
class Factors::Elimination {
 public:
  Elimination(Factors& factors, const Matrix& matrix, const std::vector<std::int32_t>& basis)
      : factors_(factors),
        size_(static_cast<std::int32_t>(basis.size())),
        columns_(factors.active_columns_),
        rows_(factors.active_rows_),
        row_of_(size_, -1),
        is_row_done_(size_),
        multipliers_(size_),
        stamps_(size_, -1) {
    columns_.resize(size_);
    rows_.resize(size_);
    for (auto& row : rows_) row.clear();
    for (std::int32_t place = 0; place < size_; ++place) {
      if (basis[place] < matrix.lines()) {
        open_.push_back(place);
      } else {
        row_of_[place] = basis[place] - matrix.lines();
        is_row_done_[row_of_[place]] = 1;
      }
    }
    for (const std::int32_t place : open_) load(place, matrix[basis[place]]);
    add_slack_pivots(matrix, basis);
    for (std::int32_t row = 0; row < size_; ++row) {
      if (is_row_done_[row] != 0) continue;
      open_rows_.push_back(row);
      if (rows_[row].size() == 1) lone_rows_.push_back(row);
    }
  }

  /// The pivot row of each place, or -1 where the basis is singular.
  std::vector<std::int32_t> run() {
    while (const std::optional<Spot> spot = choose()) eliminate(*spot);
    return std::move(row_of_);
  }

 private:
  struct Spot {
    std::int32_t row;
    std::int32_t place;
  };

  void load(std::int32_t place, std::span<const Entry> entries) {
    columns_[place].clear();
    for (const Entry& entry : entries) {
      if (is_row_done_[entry.index] != 0) continue;
      columns_[place].push_back(entry);
      rows_[entry.index].push_back(place);
    }
    if (columns_[place].size() == 1) lone_columns_.push_back(place);
    factors_.work_ += 20 * std::ssize(entries);
  }

  void add_slack_pivots(const Matrix& matrix, const std::vector<std::int32_t>& basis) {
    Matrix covered;
    for (std::int32_t place = 0; place < size_; ++place) {
      for (const Entry& entry :
           row_of_[place] < 0 ? matrix[basis[place]] : std::span<const Entry>()) {
        if (is_row_done_[entry.index] != 0) covered.push(entry.index, entry.value);
      }
      covered.close();
    }
    const Matrix by_row = covered.transposed(size_);
    for (std::int32_t row = 0; row < size_; ++row) {
      if (is_row_done_[row] == 0) continue;
      factors_.pivots_.push_back({row, 1});
      factors_.upper_rows_.append(by_row[row]);
    }
  }

  /// The entries of a column that may be pivots are at least so large.
  [[nodiscard]] double threshold(std::int32_t place) const {
    constexpr double kShareOfLargest = 0.1;
    constexpr double kSingular = 1e-10;
    double largest = 0;
    for (const Entry& entry : columns_[place]) largest = std::max(largest, std::abs(entry.value));
    factors_.work_ += 2 * std::ssize(columns_[place]);
    return std::max(kShareOfLargest * largest, kSingular);
  }

  void consider(std::int32_t place, std::optional<Spot>& best, std::int64_t& least_fill) const {
    const double least = threshold(place);
    for (const auto [row, value] : columns_[place]) {
      const std::int64_t fill = (std::ssize(rows_[row]) - 1) * (std::ssize(columns_[place]) - 1);
      if (std::abs(value) < least || (best && fill >= least_fill)) continue;
      best = {row, place};
      least_fill = fill;
    }
  }

  std::optional<Spot> choose() {
    std::optional<Spot> best;
    std::int64_t fill = 0;
    for (; !lone_columns_.empty() && !best; lone_columns_.pop_back()) {
      if (row_of_[lone_columns_.back()] < 0) consider(lone_columns_.back(), best, fill);
    }
    for (; !lone_rows_.empty() && !best; lone_rows_.pop_back()) {
      if (rows_[lone_rows_.back()].size() == 1) consider(rows_[lone_rows_.back()][0], best, fill);
      if (fill > 0) best.reset();
    }
    while (!best) {
      std::erase_if(open_, [&](std::int32_t place) { return row_of_[place] >= 0; });
      std::erase_if(open_rows_, [&](std::int32_t row) { return rows_[row].empty(); });
      if (open_.empty() || open_rows_.empty()) break;
      factors_.work_ += 8 * std::ssize(open_);
      const auto shortest =
          std::ranges::min_element(open_, {}, [&](auto place) { return columns_[place].size(); });
      consider(*shortest, best, fill);
      if (!best) {
        drop(*shortest);
        open_.erase(shortest);
        continue;
      }
      constexpr std::size_t kMostTries = 4;
      const auto& row =
          rows_[std::ranges::min(open_rows_, {}, [&](auto own) { return rows_[own].size(); })];
      for (std::size_t i = 0; i < std::min(row.size(), kMostTries); ++i)
        consider(row[i], best, fill);
    }
    return best;
  }

  /// Takes a column out of the rows' lists.
  void drop(std::int32_t place) {
    for (const Entry& entry : columns_[place]) {
      std::vector<std::int32_t>& row = rows_[entry.index];
      *std::ranges::find(row, place) = row.back();
      row.pop_back();
      if (row.size() == 1) lone_rows_.push_back(entry.index);
      factors_.work_ += std::ssize(row) / 2 + 10;
    }
  }

  void eliminate(Spot spot) {
    const std::vector<Entry>& pivot_column = columns_[spot.place];
    const double inverse = 1 / std::ranges::find(pivot_column, spot.row, &Entry::index)->value;
    drop(spot.place);
    row_of_[spot.place] = spot.row;
    factors_.pivots_.push_back({spot.row, inverse});
    std::span<const Entry> lower;
    if (pivot_column.size() > 1) {
      for (const auto [row, value] : pivot_column) {
        if (row != spot.row) factors_.lower_.push(row, multipliers_[row] = value * inverse);
      }
      factors_.lower_.close();
      factors_.lower_pivots_.push_back(spot.row);
      lower = factors_.lower_[factors_.lower_.lines() - 1];
    }
    for (const std::int32_t place : rows_[spot.row]) update(place, spot.row, lower);
    factors_.upper_rows_.close();
    rows_[spot.row].clear();
    for (const Entry& entry : lower) multipliers_[entry.index] = 0;
  }

  void update(std::int32_t place, std::int32_t pivot_row, std::span<const Entry> lower) {
    std::vector<Entry>& column = columns_[place];
    const auto found = std::ranges::find(column, pivot_row, &Entry::index);
    const double factor = found->value;
    *found = column.back();
    column.pop_back();
    factors_.upper_rows_.push(place, factor);
    factors_.work_ += 2 * std::ssize(column) + 2 * std::ssize(lower) + 20;
    if (!lower.empty()) {
      ++stamp_;
      for (auto& [row, value] : column) {
        value -= factor * multipliers_[row];
        stamps_[row] = stamp_;
      }
      for (const auto [row, multiplier] : lower) {
        if (stamps_[row] == stamp_) continue;
        column.push_back({row, -factor * multiplier});
        rows_[row].push_back(place);
      }
    }
    if (column.size() == 1) lone_columns_.push_back(place);
  }

  Factors& factors_;
  std::int32_t size_;
  std::vector<std::vector<Entry>>& columns_;
  std::vector<std::vector<std::int32_t>>& rows_;
  std::vector<std::int32_t> row_of_;
  std::vector<std::uint8_t> is_row_done_;
  std::vector<std::int32_t> open_;
  std::vector<std::int32_t> open_rows_;
  std::vector<std::int32_t> lone_columns_;
  std::vector<std::int32_t> lone_rows_;
  std::vector<double> multipliers_;
  std::vector<std::int64_t> stamps_;
  std::int64_t stamp_ = 0;
};

void Factors::factorise(const Matrix& columns, std::vector<std::int32_t>& basis) {
  const auto size = static_cast<std::int32_t>(basis.size());
  const std::int64_t before = work_;
  for (Matrix* matrix : {&upper_rows_, &lower_, &etas_}) matrix->truncate(0);
  pivots_.clear();
  lower_pivots_.clear();
  eta_pivots_.clear();
  const std::vector<std::int32_t> row_of = Elimination(*this, columns, basis).run();

  std::vector<std::int32_t> ordered(size, -1);
  for (std::int32_t place = 0; place < size; ++place) {
    if (row_of[place] >= 0) ordered[row_of[place]] = basis[place];
  }
  basis = std::move(ordered);
  if (std::ssize(pivots_) < size) {
    for (std::int32_t row = 0; row < size; ++row) {
      if (basis[row] < 0) basis[row] = columns.lines() + row;
    }
    return factorise(columns, basis);
  }
  for (std::int32_t pivot = 0; pivot < size; ++pivot) {
    for (Entry& entry : upper_rows_[pivot]) entry.index = row_of[entry.index];
  }
  upper_columns_ = upper_rows_.transposed(size);
  for (std::int32_t row = 0; row < size; ++row) {
    for (Entry& entry : upper_columns_[row]) entry.index = pivots_[entry.index].row;
  }
  work_ += 50 * std::int64_t{size} + 8 * upper_rows_.entries() + 1500;
  factorising_work_ = work_ - before + columns.entries();
  eta_work_ = 0;
}

void Factors::solve(std::span<double> vector) {
  for (std::int32_t index = 0; index < lower_.lines(); ++index) {
    const double value = vector[lower_pivots_[index]];
    if (std::abs(value) > kNegligible) work_ += subtract(vector, lower_[index], value);
  }
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    double& value = vector[pivot->row];
    if (value == 0) continue;
    value = std::abs(value) > kNegligible ? value * pivot->inverse : 0;
    if (value != 0) work_ += subtract(vector, upper_columns_[pivot->row], value);
  }
  std::int64_t work = etas_.lines();
  for (std::int32_t index = 0; index < etas_.lines(); ++index) {
    double& value = vector[eta_pivots_[index].row];
    value = std::abs(value) > kNegligible ? value * eta_pivots_[index].inverse : 0;
    if (value != 0) work += subtract(vector, etas_[index], value);
  }
  eta_work_ += work;
  work_ += work + 2 * std::ssize(pivots_) + lower_.lines();
}

void Factors::solve_transposed(std::span<double> vector) {
  for (std::int32_t index = etas_.lines() - 1; index >= 0; --index) {
    double& value = vector[eta_pivots_[index].row];
    value = (value - dot(etas_[index], vector)) * eta_pivots_[index].inverse;
  }
  for (std::int32_t index = 0; index < std::ssize(pivots_); ++index) {
    double& value = vector[pivots_[index].row];
    if (value == 0) continue;
    value = std::abs(value) > kNegligible ? value * pivots_[index].inverse : 0;
    if (value != 0) work_ += subtract(vector, upper_rows_[index], value);
  }
  for (std::int32_t index = lower_.lines() - 1; index >= 0; --index)
    vector[lower_pivots_[index]] -= dot(lower_[index], vector);
  const std::int64_t work = etas_.entries() + 8 * std::int64_t{etas_.lines()};
  eta_work_ += work;
  work_ += work + lower_.entries() + 8 * std::int64_t{lower_.lines()} + 2 * std::ssize(pivots_);
}

void Factors::exchange(std::int32_t row, std::span<const double> column) {
  for (std::int32_t other = 0; other < std::ssize(column); ++other) {
    if (std::abs(column[other]) > kNegligible && other != row) etas_.push(other, column[other]);
  }
  etas_.close();
  eta_pivots_.push_back({row, 1 / column[row]});
  work_ += 2 * std::ssize(column);
}

bool Factors::is_worn() const {
  constexpr std::int32_t kMostExchanges = 150;
  return exchanges() >= kMostExchanges || eta_work_ > 3 * factorising_work_ / 2;
}

void Factors::transfer(Archive& archive) {
  archive.raw(pivots_, eta_pivots_);
  archive(upper_rows_, upper_columns_, lower_pivots_, lower_, etas_, factorising_work_, eta_work_,
          work_);
}

}  // namespace pqqa::linear
