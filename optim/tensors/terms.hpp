#pragma once

#include <ATen/core/Tensor.h>

// The annealer's terms. On floats on the CPU, each is one pass over its argument instead of ten,
// and can be differentiated once. Elsewhere they are the expressions of entropy.hpp and
// diversity.hpp.

namespace pqqa {

/// Each last axis of [replicas, variables, categories], divided by its sum.
at::Tensor shares(const at::Tensor& weights);

/// The binary or the categorical entropy, summed over all replicas.
at::Tensor total_entropy(const at::Tensor& p, int power);

/// replica_diversity(p).
at::Tensor total_spread(const at::Tensor& p);

/// Whether the kernels of optim/kernels/flat.hpp can work on the tensor's memory.
inline bool is_flat(const at::Tensor& x) {
  return x.is_cpu() && x.scalar_type() == at::kFloat && x.is_contiguous();
}

/// The threads that are worth waking for one pass over the tensor.
int threads_for(const at::Tensor& x);

}  // namespace pqqa
