#include "pqqa/apps/python/native/energy_problem.hpp"

#include "pqqa/core/loader/opaque_tensor.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa::python {

EnergyProblem::EnergyProblem(Domain domain, nanobind::object functions,
                             std::vector<Constraint> constraints, bool maximizes)
    : domain_(std::move(domain)),
      functions_(std::move(functions)),
      constraints_(std::move(constraints)),
      maximizes_(maximizes) {}

const EnergyProblem& EnergyProblem::from(const Problem& problem) {
  const auto* own = dynamic_cast<const EnergyProblem*>(&problem);
  if (own == nullptr) refuse_libtorch();
  return *own;
}

at::Tensor EnergyProblem::energy(const at::Tensor& /*x*/) const { refuse_libtorch(); }

Score EnergyProblem::score(const Labels& labels) const {
  Score score = Problem::score(labels);
  if (maximizes_) score.objective = 0 - score.objective;
  return score;
}

void refuse_libtorch() {
  throw InputError(
      "in Python the ready solvers run only on the fused engine, with map='clamp'; the others need "
      "the command line or the C++ library");
}

}  // namespace pqqa::python
