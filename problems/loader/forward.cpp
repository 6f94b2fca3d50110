// In the library without LibTorch, these stand in for the methods in problems/energies, and pass
// each call on to the module.

#include "pqqa/core/loader/module.hpp"
#include "pqqa/core/loader/opaque_tensor.hpp"
#include "pqqa/problems/loader/expressions.hpp"

namespace pqqa {
namespace {

template <typename BuiltIn>
const Expressions<BuiltIn>& in_module(const BuiltIn* /*problem*/) {
  static const auto* table = static_cast<ExpressionTable*>(module_symbol("pqqa_expressions"));
  return std::get<Expressions<BuiltIn>>(*table);
}

}  // namespace

#define PQQA_FORWARD_ENERGY(BuiltIn) \
  at::Tensor BuiltIn::energy(const at::Tensor& x) const { return in_module(this).energy(*this, x); }

PQQA_FORWARD_ENERGY(Quadratic)
PQQA_FORWARD_ENERGY(MaxIndependentSet)
PQQA_FORWARD_ENERGY(MaxClique)
PQQA_FORWARD_ENERGY(MaxCut)
PQQA_FORWARD_ENERGY(Partition)
PQQA_FORWARD_ENERGY(Coloring)
PQQA_FORWARD_ENERGY(FewestColors)
PQQA_FORWARD_ENERGY(MaxSat)
PQQA_FORWARD_ENERGY(Knapsack)
PQQA_FORWARD_ENERGY(TravellingSalesman)
PQQA_FORWARD_ENERGY(QuadraticAssignment)
PQQA_FORWARD_ENERGY(ModelProblem)

std::vector<Constraint> MaxSat::constraints() const { return in_module(this).constraints(*this); }
std::vector<Constraint> Knapsack::constraints() const { return in_module(this).constraints(*this); }

}  // namespace pqqa
