#include <ATen/core/Tensor.h>

#include "pqqa/optim/error.hpp"
#include "pqqa/problems/model.hpp"

namespace pqqa {

at::Tensor ModelProblem::energy(const at::Tensor& /*x*/) const {
  throw InputError("a model has no tensor expression: pass the MathModel itself to solve()");
}

}  // namespace pqqa
