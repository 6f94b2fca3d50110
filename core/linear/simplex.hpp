#pragma once

#include <span>
#include <vector>

#include "pqqa/core/linear/factors.hpp"

namespace pqqa::linear {

/// The dual simplex method on a program's relaxation, with steepest-edge pricing and long steps. It
/// can stop after any step, and goes on from its basis when bounds change.
///
/// Variables are the columns, and then one slack per row, which is minus that row's sum.
class Simplex {
 public:
  enum class Status : std::int32_t { unfinished, optimal, beaten, infeasible, failed };

  /// `basis` has one variable per row, or is empty.
  explicit Simplex(const Program& program, std::vector<std::int32_t> basis = {});

  void set_bounds(std::int32_t column, Range range);

  /// Takes steps for about so much work. It is `beaten` once bound() is above the cutoff.
  Status solve(std::int64_t work, double cutoff);

  /// What the present multipliers prove about the objective within the present bounds.
  [[nodiscard]] double bound() const;
  [[nodiscard]] double value(std::int32_t column) const {
    return values_[column] * scales_[column];
  }
  [[nodiscard]] std::vector<double> values() const;
  /// The objective exceeds bound() by at least this, times the column's distance from its cheap
  /// end.
  [[nodiscard]] double reduced_cost(std::int32_t column) const {
    return (reduced_[column] - shifts_[column]) * cost_scale_ / scales_[column];
  }
  [[nodiscard]] const std::vector<std::int32_t>& basis() const { return basis_; }
  /// The multipliers of the rows whose sum has the variable at this place as its only basic one.
  std::vector<Entry> isolating_rows(std::int32_t place);

  std::int64_t take_work() { return std::exchange(work_, 0) + factors_.take_work(); }
  void transfer(Archive& archive);

 private:
  /// Which way a variable may go from where it is.
  enum class State : std::uint8_t { basic, fixed, rises, falls, free };
  struct Breakpoint {
    double ratio;
    double slope;
    std::int32_t variable;
  };

  void scale(const Program& program);
  void perturb_costs();
  void refresh();
  void add_column(std::int32_t variable, double factor, std::span<double> vector);
  /// Puts a variable outside the basis where its reduced cost wants it, and notes that in `moved_`.
  void place(std::int32_t variable);
  void follow_moves();
  [[nodiscard]] std::int32_t choose_row() const;
  void price(std::int32_t row);
  /// -1 if no variable can make up for the excess.
  std::int32_t choose_entering(double excess);
  [[nodiscard]] bool proves_infeasible(std::int32_t leaving) const;
  Status step(std::int32_t row);
  void update_weights(std::int32_t row, std::int32_t entering);
  void exchange(std::int32_t row, std::int32_t entering, double target);

  std::int32_t width_;
  std::int32_t height_;
  Matrix rows_;  // scaled, as is all below
  Matrix columns_;
  double constant_;
  double cost_scale_ = 1;

  // By variable.
  std::vector<double> scales_;
  std::vector<double> costs_;
  std::vector<double> shifts_;  // added to the costs, against cycling and rounding error
  std::vector<Range> bounds_;
  std::vector<double> values_;
  std::vector<double> reduced_;
  std::vector<double> weights_;
  std::vector<State> states_;

  std::vector<std::int32_t> basis_;
  Factors factors_;
  std::vector<double> moved_;  // by row, what moves outside the basis have added
  bool has_moved_ = false;
  double objective_ = 0;    // with the shifts
  std::int64_t steps_ = 0;  // since the last change of a bound
  mutable std::int64_t work_ = 0;

  // Of the step under way.
  std::vector<double> inverse_row_;
  std::vector<double> column_;
  std::vector<double> scratch_;
  std::vector<Entry> pivot_row_;
  std::vector<Breakpoint> breakpoints_;
};

}  // namespace pqqa::linear
