#pragma once

#include <tuple>

#include "pqqa/core/expression.hpp"
#include "pqqa/problems/clique.hpp"
#include "pqqa/problems/fewest_colors.hpp"
#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/maxcut.hpp"
#include "pqqa/problems/mis.hpp"
#include "pqqa/problems/model.hpp"
#include "pqqa/problems/partition.hpp"

namespace pqqa {

/// How the library without LibTorch reaches one problem's tensor expressions in the module.
template <typename BuiltIn>
struct Expressions {
  at::Tensor (*energy)(const BuiltIn&, const at::Tensor&);
  std::vector<Constraint> (*constraints)(const BuiltIn&);
};

template <typename... BuiltIns>
using ExpressionsOf = std::tuple<Expressions<BuiltIns>...>;

using ExpressionTable = ExpressionsOf<Quadratic, MaxIndependentSet, MaxClique, MaxCut, Partition,
                                      Coloring, FewestColors, MaxSat, Knapsack, TravellingSalesman,
                                      QuadraticAssignment, ModelProblem>;

}  // namespace pqqa
