#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "pqqa/core/constraint.hpp"
#include "pqqa/core/control.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa {

/// A problem's energy and constraints as a saddle-point problem, with one multiplier for each value
/// of each constraint. It is what compiled::Relaxation is to a formula, but has to find its sizes
/// by probing.
class Saddle {
 public:
  /// `problem` must outlive this object.
  /// Once the control has stopped, it settles for rougher scales.
  Saddle(const Problem& problem, Control& control);

  struct Point {
    at::Tensor leaf;  // the cells
    at::Tensor energies;
    at::Tensor rows;  // [replicas, rows], as the constraints give them
  };
  [[nodiscard]] Point at(const at::Tensor& cells) const;
  /// Of the energy plus the multipliers times the rows.
  [[nodiscard]] at::Tensor gradient(const Point& point, const at::Tensor& multipliers) const;

  /// The typical slope of the energy in a cell, and its largest curvature.
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] double curvature() const { return curvature_; }
  /// The γ at which a typical variable is forced to a whole value.
  [[nodiscard]] double binding_gamma() const { return cost_ + bend_; }

  // With the step sizes 1 / (ω × load) and ω × grip, the iteration is stable for any balance ω.
  [[nodiscard]] const at::Tensor& loads() const { return loads_; }  // by cell
  [[nodiscard]] const at::Tensor& grips() const { return grips_; }  // by row

  // By row: the bounds of its multiplier, and how far a user's squared penalty lets it yield.
  [[nodiscard]] const at::Tensor& lows() const { return lows_; }
  [[nodiscard]] const at::Tensor& highs() const { return highs_; }
  [[nodiscard]] const at::Tensor& yields() const { return yields_; }

 private:
  void bound_multipliers();
  void measure_energy(Control& control);
  void measure_rows(Control& control);
  /// The change of the rows along each direction, from the middle of the domain.
  [[nodiscard]] at::Tensor row_changes(const at::Tensor& directions) const;
  [[nodiscard]] at::Tensor row_slopes(const at::Tensor& multipliers) const;
  [[nodiscard]] at::Tensor random_directions(int count) const;

  const Problem& problem_;
  Domain domain_;
  std::vector<Constraint> constraints_;
  at::Tensor middle_;
  double cost_ = 1;
  double curvature_ = 0;
  double bend_ = 0;
  at::Tensor loads_;
  at::Tensor grips_;
  at::Tensor lows_;
  at::Tensor highs_;
  at::Tensor yields_;
};

}  // namespace pqqa
