#pragma once

#include <ATen/core/Tensor.h>

#include "pqqa/core/autograd/curvature.hpp"
#include "pqqa/core/constraint.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa {

/// A constraint as a term of the annealed energy, with a weight that learns.
class Penalty {
 public:
  Penalty(Domain domain, Constraint constraint);
  /// The constraint that makes a categorical block a permutation.
  Penalty(Domain domain, const Block& block);

  /// Finds the size of each of the constraint's values, and a first weight, from random `cells`.
  /// `slopes` is the size of the objective's gradient in each cell.
  void measure(const at::Tensor& cells, const at::Tensor& slopes);
  void probe_curvature(Control& control);

  /// The constraint's values, each divided by its size: [replicas, values].
  [[nodiscard]] at::Tensor values(const Variables& x) const;
  /// The penalty without its weight, per replica.
  [[nodiscard]] at::Tensor cost(const Variables& x, const at::Tensor& values) const;
  /// Per replica, how far the values are beyond what the annealer can be expected to meet.
  [[nodiscard]] at::Tensor violation(const at::Tensor& values) const;

  /// Turns the `gradient` at the rounded state `leaf` into the cost of each move.
  void correct(const at::Tensor& leaf, const at::Tensor& values, double weight,
               const at::Tensor& gradient) const;

  /// Learns from the share of replicas that ended an anneal in violation.
  void reweigh(double violated_share);
  [[nodiscard]] bool adapts() const { return !constraint_.weight; }
  /// The block that it makes a permutation, if that is its job.
  [[nodiscard]] const Block* permutation() const { return permutation_; }
  /// At that progress of an anneal.
  [[nodiscard]] double weight(double progress) const { return first_weight_ * growth(progress); }
  /// The same as a multiple of the first anneal's final weight.
  [[nodiscard]] double growth(double progress) const;

  void transfer(Archive& archive) { archive(growth_, last_change_, gain_); }

 private:
  [[nodiscard]] bool is_equality() const {
    return constraint_.kind == Constraint::Kind::equal_to_zero;
  }

  Domain domain_;
  Constraint constraint_;
  const Block* permutation_ = nullptr;
  at::Tensor units_;       // one over the size of each value
  at::Tensor tolerances_;  // of the divided values
  Curvature curvature_;
  double first_weight_ = 1;
  std::optional<double> opening_;  // the growth with which each anneal starts, if it differs
  double growth_ = 1;
  double last_change_ = 0;
  double gain_ = 1;
};

/// The gradient without what cannot move a variable: the part common to all of its planes.
at::Tensor centre_planes(const Domain& domain, const at::Tensor& gradient);

}  // namespace pqqa
