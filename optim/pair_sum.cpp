#include "pqqa/optim/pair_sum.hpp"

#include <ATen/Parallel.h>
#include <ATen/core/Tensor.h>
#include <ATen/ops/empty.h>
#include <ATen/ops/repeat_interleave.h>
#include <ATen/ops/tensor.h>
#include <ATen/ops/zeros_like.h>

#include "pqqa/optim/kernels/rows.hpp"
#include "pqqa/optim/kernels/transpose.hpp"
#include "pqqa/optim/support/buffer.hpp"
#include "pqqa/optim/support/parallel.hpp"
#include "pqqa/optim/tensors/recording_key.hpp"

namespace pqqa {
namespace {

/// x as [replicas, variables, planes].
at::Tensor with_planes(const at::Tensor& x) { return x.dim() == 2 ? x.unsqueeze(2) : x; }

/// The product in the fused engine's kernel, which wants each variable's planes and replicas side
/// by side.
at::Tensor kernel_product(const Adjacency& pattern, const std::vector<double>& weights,
                          const at::Tensor& x) {
  constexpr std::size_t kChunk = 16;
  constexpr std::int64_t kWorkPerThread = 100'000;
  const auto replicas = static_cast<std::size_t>(x.size(0));
  const auto variables = static_cast<std::size_t>(x.size(1));
  const auto planes = static_cast<std::size_t>(x.size(2));
  const std::size_t cells = variables * planes;
  const std::size_t width = row_width(static_cast<int>(replicas));
  const auto chunks = static_cast<std::int64_t>(round_up(variables, kChunk) / kChunk);
  const auto threads = static_cast<int>(std::clamp<std::int64_t>(
      (pattern.arcs() + x.size(1)) * x.size(0) * x.size(2) / kWorkPerThread, 1,
      at::get_num_threads()));

  const at::Tensor rows =
      at::empty({static_cast<std::int64_t>(plane_size(cells * width))}, at::kFloat);
  float* row_data = rows.data_ptr<float>();
  std::fill(row_data + cells * width, row_data + rows.numel(), 0);
  std::vector<Buffer<float>> scratch(threads, Buffer<float>(plane_size(kChunk * planes * width)));
  at::Tensor product = at::empty(x.sizes(), at::kFloat);
  const SparseProduct sparse{
      &pattern, weights.empty() ? nullptr : weights.data(), 1, nullptr, row_data, planes * width};

  const auto for_chunks = [&](const auto& body) {
    parallel_for(chunks, threads, [&](std::int64_t chunk, int worker) {
      body(chunk * kChunk, std::min((chunk + 1) * kChunk, variables), scratch[worker].data());
    });
  };
  for_chunks([&](std::size_t first, std::size_t last, float* /*room*/) {
    copy_matrix({x.data_ptr<float>() + first * planes, 1, cells},
                {row_data + first * planes * width, width, 1}, (last - first) * planes, replicas);
    for (std::size_t cell = first * planes; cell < last * planes; ++cell) {
      std::fill(row_data + cell * width + replicas, row_data + (cell + 1) * width, 0);
    }
  });
  for_chunks([&](std::size_t first, std::size_t last, float* room) {
    multiply_rows(sparse, static_cast<Node>(first), static_cast<Node>(last), room);
    copy_matrix({room, width, 1}, {product.data_ptr<float>() + first * planes, 1, cells},
                (last - first) * planes, replicas);
  });
  return product;
}

/// The product in LibTorch's own operations, for any device and type.
at::Tensor portable_product(const Adjacency& pattern, const std::vector<double>& weights,
                            const at::Tensor& x, const Uploads& uploads) {
  const at::Tensor sources = uploads.derived(&pattern.offsets, x, [&] {
    return at::repeat_interleave(at::tensor(pattern.offsets, at::kLong).diff()).to(x.device());
  });
  const at::Tensor targets = uploads.indices(pattern.targets, x);
  // A term per arc, replica and plane would take gigabytes, so the arcs go in slices.
  constexpr std::int64_t kMostTerms = 1 << 24;
  const std::int64_t terms_per_arc = std::max<std::int64_t>(x.size(0) * x.size(2), 1);
  const std::int64_t arcs =
      is_recording() ? pattern.arcs() : std::max<std::int64_t>(kMostTerms / terms_per_arc, 1);
  at::Tensor product = at::zeros_like(x);
  for (std::int64_t first = 0; first < pattern.arcs(); first += arcs) {
    const auto slice = [&](const at::Tensor& all) { return all.slice(0, first, first + arcs); };
    at::Tensor terms = x.index_select(1, slice(targets));
    if (!weights.empty()) terms.mul_(slice(uploads.like(weights, x)).unsqueeze(1));
    product.index_add_(1, slice(sources), terms);
  }
  return product;
}

}  // namespace

at::Tensor pair_sum(const Adjacency& pattern, const std::vector<double>& weights,
                    const at::Tensor& x, const Uploads& uploads) {
  const at::Tensor values = with_planes(x.detach()).contiguous();
  const bool in_kernel = x.is_cpu() && x.scalar_type() == at::kFloat && !is_recording();
  const at::Tensor product = in_kernel ? kernel_product(pattern, weights, values)
                                       : portable_product(pattern, weights, values, uploads);
  // The sum is x·Ax / 2 and its gradient Ax. With Ax held constant, x·Ax has that gradient and
  // twice that value, so half of its value is taken off again.
  const at::Tensor twice = x.flatten(1).mul(product.flatten(1)).sum(1);
  return twice.sub(twice.detach(), 0.5);
}

at::Tensor all_pairs_sum(const at::Tensor& x) {
  const at::Tensor values = with_planes(x);
  return values.sum(1).square().sub(values.square().sum(1)).sum(1).div(2);
}

at::Tensor with_masses(const std::vector<double>& masses, const at::Tensor& x,
                       const Uploads& uploads) {
  if (masses.empty()) return x;
  const at::Tensor factors = uploads.like(masses, x);
  return x.mul(x.dim() == 2 ? factors : factors.unsqueeze(1));
}

at::Tensor weighted_sum(const std::vector<double>& weights, const at::Tensor& x,
                        const Uploads& uploads) {
  if (weights.empty()) return x.flatten(1).sum(1);
  return x.flatten(1).mul(uploads.like(weights, x).view({-1, x.size(1)}).t().flatten()).sum(1);
}

}  // namespace pqqa
