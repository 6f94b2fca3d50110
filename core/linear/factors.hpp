#pragma once

#include <span>
#include <utility>
#include <vector>

#include "pqqa/core/linear/program.hpp"

namespace pqqa::linear {

/// A simplex basis as sparse LU factors, with one more factor for each exchange since.
///
/// Variable j is column j of the matrix, or beyond its width the slack of a row.
class Factors {
 public:
  /// Reorders `basis` so that each variable stands at its pivot's row. Where the basis is singular,
  /// slacks take the place of some variables.
  void factorise(const Matrix& columns, std::vector<std::int32_t>& basis);

  /// Replace a dense vector by the basis's inverse, or that of its transpose, times the vector.
  void solve(std::span<double> vector);
  void solve_transposed(std::span<double> vector);

  /// `column` is the entering variable's, after solve().
  void exchange(std::int32_t row, std::span<const double> column);

  [[nodiscard]] std::int32_t exchanges() const { return etas_.lines(); }
  /// Whether the exchanges have cost more than factorising again would.
  [[nodiscard]] bool is_worn() const;

  std::int64_t take_work() { return std::exchange(work_, 0); }
  void transfer(Archive& archive);

 private:
  struct Pivot {
    std::int32_t row;
    double inverse;
  };
  class Elimination;

  std::vector<Pivot> pivots_;  // in the order of elimination
  Matrix upper_rows_;          // by pivot
  Matrix upper_columns_;       // by row, and indexed by row
  std::vector<std::int32_t> lower_pivots_;
  Matrix lower_;
  std::vector<Pivot> eta_pivots_;
  Matrix etas_;
  std::int64_t factorising_work_ = 0;
  std::int64_t eta_work_ = 0;
  std::int64_t work_ = 0;

  // Kept only so that their memory is reused.
  std::vector<std::vector<Entry>> active_columns_;
  std::vector<std::vector<std::int32_t>> active_rows_;
};

}  // namespace pqqa::linear
