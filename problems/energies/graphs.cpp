// The tensor energies of the problems on graphs.

#include <ATen/core/Tensor.h>

#include "pqqa/optim/pair_sum.hpp"
#include "pqqa/problems/clique.hpp"
#include "pqqa/problems/fewest_colors.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/maxcut.hpp"
#include "pqqa/problems/mis.hpp"
#include "pqqa/problems/partition.hpp"

namespace pqqa {

at::Tensor MaxIndependentSet::energy(const at::Tensor& x) const {
  const at::Tensor violations =
      pair_sum(*graph_.adjacency(), {}, with_masses(masses_, x, uploads_), uploads_);
  return violations.mul(penalty_).sub(weighted_sum(graph_.node_weights(), x, uploads_));
}

at::Tensor MaxClique::energy(const at::Tensor& x) const {
  const at::Tensor masses = with_masses(masses_, x, uploads_);
  const at::Tensor violations =
      complement_ ? pair_sum(*complement_->adjacency(), {}, masses, uploads_)
                  : all_pairs_sum(masses).sub(pair_sum(*graph_.adjacency(), {}, masses, uploads_));
  return violations.mul(penalty_).sub(weighted_sum(graph_.node_weights(), x, uploads_));
}

at::Tensor MaxCut::energy(const at::Tensor& x) const {
  // With spins s = 2x - 1, an edge is cut by (1 - s_i s_j) / 2.
  const at::Tensor agreement =
      pair_sum(*graph_.adjacency(), graph_.arc_weights(), x.sub(0.5), uploads_);
  return agreement.mul(2).sub(total_weight_ / 2);
}

at::Tensor Coloring::energy(const at::Tensor& x) const {
  return pair_sum(*graph_.adjacency(), {}, x, uploads_);
}

at::Tensor FewestColors::energy(const at::Tensor& x) const {
  return with_greedy_colors().energy(x);
}

at::Tensor Partition::energy(const at::Tensor& x) const {
  const at::Tensor uncut = pair_sum(*graph_.adjacency(), graph_.arc_weights(), x, uploads_);
  const at::Tensor crowding = all_pairs_sum(with_masses(graph_.node_weights(), x, uploads_));
  const at::Tensor unevenness = crowding.mul(2).add(balance_constant());
  return unevenness.mul(penalty_).sub(uncut).add(total_edge_weight(graph_));
}

}  // namespace pqqa
