#pragma once

#include <ATen/core/Tensor.h>

#include <string_view>
#include <typeinfo>
#include <vector>

#include "pqqa/core/constraint.hpp"
#include "pqqa/core/problem.hpp"
#include "pqqa/core/summary.hpp"

namespace pqqa {

/// Gives one energy per replica, differentiable in x; lower is better. See Domain for x's shape.
using Energy = Expression;

/// For solve(domain, maximize(f)). The result's objective, and a target, are then values of f; the
/// energy is minus that.
Energy maximize(Expression objective);

/// A Summary with its solution as a tensor on the CPU. Categories and permutations come as 64-bit
/// labels from 0; all other values come as the floats that the energy takes.
struct Result : Summary {
  Result() = default;
  Result(Summary summary, Domain problem_domain);

  at::Tensor solution;  // [variables]; with several blocks, all of them side by side as floats
  Domain domain = binary(0);

  /// One block of the solution.
  at::Tensor operator[](std::string_view block) const;
  /// Any labels, such as those in `solutions`, in the form of `solution`.
  [[nodiscard]] at::Tensor values_of(const Labels& other) const;
};

/// A problem made of lambdas.
class Model : public Problem {
 public:
  /// Throws InputError for an empty function.
  Model(Domain domain, Energy energy, std::vector<Constraint> constraints = {});

  [[nodiscard]] Domain domain() const override { return domain_; }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::vector<Constraint> constraints() const override { return constraints_; }
  [[nodiscard]] bool maximizes() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] bool is_lambda() const override { return typeid(*this) == typeid(Model); }

 private:
  Domain domain_;
  Energy energy_;
  std::vector<Constraint> constraints_;
};

/// Minimises the problem's energy. Throws OptionError for bad options, InputError for an unusable
/// energy, solution or checkpoint, and OutputError when a checkpoint cannot be written. Exceptions
/// from the energy and from callbacks pass through.
Result solve(const Problem& problem, const Options& options = {});

Result solve(const Domain& domain, const Energy& energy, const Options& options = {});

/// A template only so that options in braces choose the overload above.
template <typename = void>
Result solve(const Domain& domain, const Energy& energy, std::vector<Constraint> constraints,
             const Options& options = {}) {
  return solve(Model(domain, energy, std::move(constraints)), options);
}

}  // namespace pqqa
