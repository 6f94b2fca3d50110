#include <ATen/core/Tensor.h>

#include "pqqa/core/quadratic.hpp"
#include "pqqa/optim/pair_sum.hpp"

namespace pqqa {

at::Tensor Quadratic::energy(const at::Tensor& x) const {
  const at::Tensor cells = domain_.has(Block::Kind::spin) ? x.add(1).div(2) : x;
  at::Tensor sum =
      pair_sum(*structure_.pattern, structure_.weights, cells, uploads_).mul(structure_.coupling);
  if (!structure_.linear.empty()) sum = sum.add(weighted_sum(structure_.linear, cells, uploads_));
  if (structure_.crowding != 0) {
    sum = sum.add(all_pairs_sum(with_masses(structure_.masses, cells, uploads_)),
                  structure_.crowding);
  }
  return sum.add(structure_.constant);
}

}  // namespace pqqa
