#pragma once

#include <vector>

#include "pqqa/core/formula/relaxation.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa::compiled {

/// Moves a solution's reals to a nearby minimum within the rows, and leaves all else as it is. It
/// takes projected steps of Barzilai and Borwein's length on an augmented Lagrangian.
class RealSolver {
 public:
  /// Both must outlive this object.
  RealSolver(const Space& space, const Relaxation& relaxation);

  void start(const Setting& setting);
  /// From `progress` 0 to 1. The last steps leave the objective alone, and only meet the rows.
  void step(double progress);
  [[nodiscard]] double step_work() const { return 3 * formula_.pass_work() + 100; }
  [[nodiscard]] Setting setting() const { return space_.rounded(values_); }

  void transfer(Archive& archive);

 private:
  /// At `values_`; leaves the gradient in `slopes_`.
  double evaluate();
  /// The force with which a row pushes back, which is also its next multiplier.
  [[nodiscard]] double pressure(std::size_t row) const;
  /// Makes the present point the one that steps start from.
  void adopt(double merit);
  void place(double length);

  const Space& space_;
  const Relaxation& relaxation_;
  const Formula& formula_;
  std::vector<Index> reals_;

  std::vector<double> values_;
  std::vector<double> sums_;
  std::vector<double> slopes_;
  std::vector<double> multipliers_;
  std::vector<double> point_;     // the reals, in units of their ranges
  std::vector<double> gradient_;  // likewise
  double stiffness_ = 0;
  double length_ = 0;
  double ceiling_ = 0;  // a step may climb up to this
  double violation_ = 0;
  bool only_rows_ = false;
  std::int64_t steps_ = 0;
};

}  // namespace pqqa::compiled
