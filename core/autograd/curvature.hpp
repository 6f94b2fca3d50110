#pragma once

#include <ATen/core/Tensor.h>

#include <functional>
#include <vector>

#include "pqqa/core/control.hpp"
#include "pqqa/core/domain.hpp"

namespace pqqa {

/// How a term of the energy curves in each discrete variable by itself, as xᵀQx does by its
/// diagonal.
///
/// With that curvature, the gradient at a rounded state holds variables wherever they happen to
/// be. Corrected for it, the gradient of a quadratic is the exact cost of each move.
class Curvature {
 public:
  using GradientAt = std::function<at::Tensor(const at::Tensor& cells)>;

  /// None at all.
  Curvature() = default;

  /// Found from how each variable's gradient answers when it changes, at a random state. A block
  /// is left uncorrected if it is too large, or if the control stops first.
  Curvature(const Domain& domain, const GradientAt& gradient_at, Control& control);

  /// Adds `weight` times the correction at `cells` to `gradient`.
  void correct(const Domain& domain, const at::Tensor& cells, double weight,
               const at::Tensor& gradient) const;

 private:
  // Per block, what a move costs beyond the gradient: [variables], or [variables, from, to].
  std::vector<at::Tensor> surcharges_;
};

}  // namespace pqqa
