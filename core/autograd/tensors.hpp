#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "pqqa/core/domain.hpp"

// Labels, cells and values as tensors. The cells of a domain with one block have the shape
// [replicas, variables] or [replicas, variables, planes]; with more, they are [replicas, cells].

namespace pqqa {

/// Labels as a tensor of 64-bit integers on the CPU.
at::Tensor to_tensor(const Labels& labels);
at::Tensor to_tensor(const std::vector<Labels>& rows);
Labels to_labels(const at::Tensor& tensor);

/// A copy on the CPU, flattened.
template <typename Value>
std::vector<Value> to_vector(const at::Tensor& tensor) {
  const at::Tensor values =
      tensor.detach().to(at::kCPU, c10::CppTypeToScalarType<Value>::value).contiguous();
  return {values.data_ptr<Value>(), values.data_ptr<Value>() + values.numel()};
}

/// Overwrites the tensor with as many values of the given type.
void copy_values(void* values, at::ScalarType type, const at::Tensor& tensor);

/// -1 or 1 for each element, the same ones every time.
at::Tensor random_signs(const at::Tensor& like);

std::vector<std::int64_t> cells_shape(const Domain& domain, std::int64_t replicas);

/// A view of one block's cells.
at::Tensor block_cells(const Domain& domain, const Block& block, const at::Tensor& cells);

/// The pieces, one per block, side by side.
at::Tensor join_blocks(const std::vector<at::Tensor>& pieces);

/// Joins what `piece(block)` gives for each block.
template <typename Piece>
at::Tensor map_blocks(const Domain& domain, const Piece& piece) {
  std::vector<at::Tensor> pieces;
  for (const Block& block : domain.blocks()) pieces.push_back(piece(block));
  return join_blocks(pieces);
}

/// The cells that stand for `labels` of shape [replicas, variables].
at::Tensor encode(const Domain& domain, const at::Tensor& labels);

/// The labels, [replicas, variables], that one block's cells round to.
at::Tensor round_block(const Block& block, const at::Tensor& cells);

/// What the energy sees of one block's cells.
at::Tensor decode_block(const Block& block, const at::Tensor& cells);

}  // namespace pqqa
