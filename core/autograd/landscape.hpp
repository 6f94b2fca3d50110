#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "pqqa/core/autograd/penalty.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa {

class Team;

/// What the autograd engine descends: a problem's energy with the penalties of its constraints.
class Landscape {
 public:
  /// `problem` must outlive the landscape.
  explicit Landscape(const Problem& problem);

  /// From now on gradients at rounded states are the costs of moves; see Curvature.
  void correct_gradients(Control& control);

  struct Slope {
    at::Tensor gradient;  // contiguous, in the shape of the cells
    at::Tensor merits;    // as merits() gives them
  };
  /// `progress` is that of a Step.
  [[nodiscard]] Slope slope(const at::Tensor& cells, double progress = 0) const;

  /// What slope() is the gradient of, without its corrections.
  [[nodiscard]] at::Tensor energy(const at::Tensor& cells, double progress) const;

  /// Per replica, a double by which rounded states can be ranked: the energy of a feasible state,
  /// and a far larger number, which grows with the violation, for any other.
  [[nodiscard]] at::Tensor merits(const at::Tensor& cells) const;

  /// Adapts the weights to the states in which this process's replicas ended an anneal.
  void reweigh(const std::vector<Labels>& ends, Team* team);

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] bool is_constrained() const { return !penalties_.empty(); }
  [[nodiscard]] bool adapts() const;
  /// The penalty weight of a permutation that holds most of the cells, if there is one.
  [[nodiscard]] std::optional<double> permutation_weight() const;

  void transfer(Archive& archive);

 private:
  struct Terms {
    at::Tensor total;
    at::Tensor merits;
    std::vector<at::Tensor> values;  // per penalty
  };
  [[nodiscard]] Terms evaluate(const at::Tensor& cells, double progress) const;
  [[nodiscard]] double softening(double progress) const;

  const Problem& problem_;
  Domain domain_;
  std::vector<Penalty> penalties_;
  Curvature curvature_;
  bool corrects_ = false;
};

}  // namespace pqqa
