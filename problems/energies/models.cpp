// The tensor energies and constraints of the problems that are not on graphs.

#include <ATen/ops/cat.h>

#include "pqqa/core/constraint.hpp"
#include "pqqa/optim/pair_sum.hpp"
#include "pqqa/problems/knapsack.hpp"
#include "pqqa/problems/maxsat.hpp"
#include "pqqa/problems/qap.hpp"
#include "pqqa/problems/tsp.hpp"

namespace pqqa {

at::Tensor Knapsack::energy(const at::Tensor& x) const {
  return weighted_sum(table_.profits, x, uploads_).neg();
}

std::vector<Constraint> Knapsack::constraints() const {
  return {at_most_zero("capacities", [this](const Variables& x) {
    const at::Tensor weights = uploads_.like(table_.weights, x).view({-1, x.size(1)});
    return x.matmul(weights.t()).sub(uploads_.like(table_.capacities, x));
  })};
}

at::Tensor MaxSat::broken_weight(const std::vector<Group>& groups, const at::Tensor& x) const {
  // How false each literal is: the padding, the plain literals, and then the negated ones.
  const at::Tensor falseness = at::cat({x.new_ones({1, x.size(0)}), x.t().neg().add(1), x.t()});
  at::Tensor total = x.sum(1).mul(0);
  for (const Group& group : groups) {
    at::Tensor products = falseness.index_select(0, uploads_.indices(group.rows, x));
    while (products.size(0) > std::ssize(group.weights)) {
      const auto halves = products.chunk(2);
      products = halves[0].mul(halves[1]);
    }
    total = total.add(uploads_.like(group.weights, x).matmul(products));
  }
  return total;
}

at::Tensor MaxSat::energy(const at::Tensor& x) const { return broken_weight(soft_, x); }

std::vector<Constraint> MaxSat::constraints() const {
  if (hard_.empty()) return {};
  return {
      at_most_zero("hard clauses", [this](const Variables& x) { return broken_weight(hard_, x); })};
}

at::Tensor TravellingSalesman::energy(const at::Tensor& x) const {
  // x is [replicas, stop, city].
  const at::Tensor matrix = uploads_.like(distances().values, x).view({cities_.count, -1});
  return x.matmul(matrix).mul(x.roll(-1, 1)).flatten(1).sum(1);
}

at::Tensor QuadraticAssignment::energy(const at::Tensor& x) const {
  // x is [replicas, facility, location].
  const auto square = [&](const std::vector<double>& values) {
    return uploads_.like(values, x).view({matrices_.size, -1});
  };
  const at::Tensor reach = x.matmul(square(matrices_.distances).t());
  return square(matrices_.flows).matmul(reach).mul(x).flatten(1).sum(1);
}

}  // namespace pqqa
