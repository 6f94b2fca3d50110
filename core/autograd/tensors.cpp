#include "pqqa/core/autograd/tensors.hpp"

#include <ATen/ops/cat.h>
#include <ATen/ops/from_blob.h>
#include <ATen/ops/tensor.h>
#include <ATen/ops/zeros.h>

#include "pqqa/optim/random.hpp"

namespace pqqa {

at::Tensor to_tensor(const Labels& labels) {
  return at::tensor(at::ArrayRef<std::int32_t>(labels), at::kLong);
}

at::Tensor to_tensor(const std::vector<Labels>& rows) {
  Labels all;
  for (const Labels& row : rows) all.insert(all.end(), row.begin(), row.end());
  return to_tensor(all).view({std::ssize(rows), std::ssize(rows.front())});
}

Labels to_labels(const at::Tensor& tensor) { return to_vector<std::int32_t>(tensor); }

void copy_values(void* values, at::ScalarType type, const at::Tensor& tensor) {
  tensor.detach().copy_(at::from_blob(values, tensor.sizes(), type));
}

at::Tensor random_signs(const at::Tensor& like) {
  Random random(0);
  Labels signs(like.numel());
  for (auto& sign : signs) sign = 2 * random.below(2) - 1;
  return to_tensor(signs).view(like.sizes()).to(like.options());
}

std::vector<std::int64_t> cells_shape(const Domain& domain, std::int64_t replicas) {
  if (domain.blocks().size() > 1 || domain.is_binary()) return {replicas, domain.cells()};
  return {replicas, domain.variables(), domain.planes()};
}

at::Tensor block_cells(const Domain& domain, const Block& block, const at::Tensor& cells) {
  if (domain.blocks().size() == 1) return cells;
  const at::Tensor flat = cells.narrow(1, block.first_cell, block.cells());
  return block.has_planes() ? flat.view({cells.size(0), block.variables, block.values}) : flat;
}

at::Tensor join_blocks(const std::vector<at::Tensor>& pieces) {
  if (pieces.size() == 1) return pieces.front();
  std::vector<at::Tensor> flat;
  for (const at::Tensor& piece : pieces) flat.push_back(piece.flatten(1));
  return at::cat(flat, 1);
}

at::Tensor encode(const Domain& domain, const at::Tensor& labels) {
  return map_blocks(domain, [&](const Block& block) {
    const at::Tensor own = labels.narrow(1, block.first_variable, block.variables);
    if (!block.has_planes()) return own.to(at::kFloat).div(block.values - 1);
    // at::one_hot would wait for the device, to check the range.
    return at::zeros({own.size(0), block.variables, block.values}, own.options().dtype(at::kFloat))
        .scatter_(2, own.unsqueeze(2).to(at::kLong), 1);
  });
}

at::Tensor round_block(const Block& block, const at::Tensor& cells) {
  if (block.has_planes()) return cells.argmax(2);
  return cells.mul(block.values - 1).round().to(at::kLong);
}

at::Tensor decode_block(const Block& block, const at::Tensor& cells) {
  switch (block.kind) {
    case Block::Kind::spin:
      return cells.mul(2).sub(1);
    case Block::Kind::one_of:
      return cells.mul(block.uploads.like(block.choices, cells)).sum(2);
    case Block::Kind::integer: {
      // The value is whole, and the gradient passes as if it were not.
      const at::Tensor steps = cells.mul(block.values - 1);
      return steps.add(steps.round().sub(steps).detach()).add(block.low);
    }
    case Block::Kind::real:
      // In this form both ends of the range are exact.
      return cells.mul(block.high).sub(cells.sub(1), block.low);
    default:
      return cells;
  }
}

}  // namespace pqqa
