#pragma once

#include <functional>
#include <optional>
#include <string>

namespace at {
class Tensor;
}

namespace pqqa {

class Variables;

/// A differentiable function of the variables, with the replicas along the first axis of its
/// result. A lambda that needs no blocks can take a `const torch::Tensor&` instead.
using Expression = std::function<at::Tensor(const Variables& x)>;

/// A condition on every value that `function` gives for a replica; it may give any number of them.
struct Constraint {
  enum class Kind { at_most_zero, equal_to_zero };

  Kind kind;
  std::string name;
  Expression function;
  /// The factor on the penalty. Left unset, it is measured and then adapts between anneals.
  std::optional<double> weight{};
  /// How far a value may miss and still count as feasible.
  double tolerance = 1e-5;
};

}  // namespace pqqa
