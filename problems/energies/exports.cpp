#include <ATen/core/Tensor.h>

#include "pqqa/problems/loader/expressions.hpp"

namespace pqqa {
namespace {

/// The calls name their class, so they reach this module's methods and not the forwarding ones.
template <typename... BuiltIns>
ExpressionsOf<BuiltIns...> list_expressions(const ExpressionsOf<BuiltIns...>& /*types*/) {
  return {Expressions<BuiltIns>{
      [](const BuiltIns& problem, const at::Tensor& x) { return problem.BuiltIns::energy(x); },
      [](const BuiltIns& problem) { return problem.BuiltIns::constraints(); }}...};
}

}  // namespace
}  // namespace pqqa

extern "C" {
pqqa::ExpressionTable pqqa_expressions = pqqa::list_expressions(pqqa::ExpressionTable());
}
