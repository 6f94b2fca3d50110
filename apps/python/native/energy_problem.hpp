#pragma once

#include <nanobind/nanobind.h>

#include "pqqa/core/expression.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa::python {

/// A problem made of Python's functions. They are reached through the back end alone, and its
/// constraints hold none.
class EnergyProblem final : public Problem {
 public:
  /// `functions` is a pqqa._torch.functions.Functions.
  EnergyProblem(Domain domain, nanobind::object functions, std::vector<Constraint> constraints,
                bool maximizes);

  /// Throws InputError for any other problem, whose tensor expression needs LibTorch.
  static const EnergyProblem& from(const Problem& problem);

  [[nodiscard]] Domain domain() const override { return domain_; }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::vector<Constraint> constraints() const override { return constraints_; }
  [[nodiscard]] bool maximizes() const override { return maximizes_; }
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] bool is_lambda() const override { return true; }

  [[nodiscard]] nanobind::handle functions() const { return functions_; }

 private:
  Domain domain_;
  nanobind::object functions_;
  std::vector<Constraint> constraints_;
  bool maximizes_;
};

/// Throws InputError: the package has no LibTorch.
[[noreturn]] void refuse_libtorch();

}  // namespace pqqa::python
