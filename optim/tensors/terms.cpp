#include "pqqa/optim/tensors/terms.hpp"

#include <ATen/Parallel.h>
#include <ATen/ops/empty_like.h>
#include <ATen/ops/scalar_tensor.h>
#include <torch/csrc/autograd/custom_function.h>

#include <algorithm>
#include <numeric>

#include "pqqa/optim/diversity.hpp"
#include "pqqa/optim/entropy.hpp"
#include "pqqa/optim/kernels/flat.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

using torch::autograd::AutogradContext;
using torch::autograd::variable_list;

/// A number whose gradient is already known.
struct WithSlope : torch::autograd::Function<WithSlope> {
  static at::Tensor forward(AutogradContext* context, const at::Tensor& p, double value,
                            const at::Tensor& slope) {
    context->save_for_backward({slope});
    return at::scalar_tensor(value, p.options());
  }
  static variable_list backward(AutogradContext* context, const variable_list& outer) {
    return {context->get_saved_variables()[0].mul(outer[0]), {}, {}};
  }
};

/// Calls kernel(offset, variables) for each replica.
template <typename Kernel>
void for_each_replica(const at::Tensor& x, const Kernel& kernel) {
  parallel_for(x.size(0), threads_for(x), [&](std::int64_t replica, int /*worker*/) {
    kernel(replica * x.size(1) * x.size(2), x.size(1));
  });
}

struct Shares : torch::autograd::Function<Shares> {
  static at::Tensor forward(AutogradContext* context, const at::Tensor& weights) {
    context->save_for_backward({weights});
    at::Tensor p = at::empty_like(weights);
    for_each_replica(weights, [&](std::int64_t offset, std::int64_t variables) {
      divide_by_sums(weights.data_ptr<float>() + offset, variables, weights.size(2),
                     p.data_ptr<float>() + offset);
    });
    return p;
  }

  static variable_list backward(AutogradContext* context, const variable_list& outer) {
    const at::Tensor weights = context->get_saved_variables()[0];
    const at::Tensor given = outer[0].contiguous();
    const at::Tensor inner = at::empty_like(weights);
    for_each_replica(weights, [&](std::int64_t offset, std::int64_t variables) {
      pull_through_sums(weights.data_ptr<float>() + offset, variables, weights.size(2),
                        given.data_ptr<float>() + offset, inner.data_ptr<float>() + offset);
    });
    return {inner};
  }
};

/// Σ part(i) for i below `parts`, added up in an order that does not depend on the threads.
template <typename Part>
double sum_parts(const at::Tensor& p, std::int64_t parts, const Part& part) {
  std::vector<double> sums(parts);
  parallel_for(parts, threads_for(p), [&](std::int64_t i, int /*worker*/) { sums[i] = part(i); });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace

int threads_for(const at::Tensor& x) {
  constexpr std::int64_t kItemsPerThread = 16'000;
  return static_cast<int>(
      std::clamp<std::int64_t>(x.numel() / kItemsPerThread, 1, at::get_num_threads()));
}

at::Tensor shares(const at::Tensor& weights) {
  return is_flat(weights) ? Shares::apply(weights) : weights.div(weights.sum(2, /*keepdim=*/true));
}

at::Tensor total_entropy(const at::Tensor& p, int power) {
  const bool binary = p.dim() == 2;
  if (!is_flat(p) || p.numel() == 0 || (!binary && p.size(2) == 1)) {
    return (binary ? binary_entropy(p, power) : categorical_entropy(p, power)).sum();
  }
  const int categories = binary ? 2 : static_cast<int>(p.size(2));
  const double factor = binary ? -1 : -1 / entropy_normaliser(categories, power);
  const std::int64_t cells = p.numel() / p.size(0);
  const at::Tensor slope = at::empty_like(p);
  const double powers = sum_parts(p, p.size(0), [&](std::int64_t replica) {
    return sum_even_powers(p.data_ptr<float>() + replica * cells, cells, categories, power,
                           static_cast<float>(factor), slope.data_ptr<float>() + replica * cells);
  });
  return WithSlope::apply(p, static_cast<double>(p.size(0) * p.size(1)) + factor * powers, slope);
}

at::Tensor total_spread(const at::Tensor& p) {
  if (!is_flat(p) || p.numel() == 0) return replica_diversity(p);
  constexpr auto kWidth = static_cast<std::int64_t>(kMostDeviationColumns);
  const std::int64_t cells = p.numel() / p.size(0);
  const at::Tensor slope = at::empty_like(p);
  const double deviations = sum_parts(p, (cells + kWidth - 1) / kWidth, [&](std::int64_t part) {
    const std::int64_t first = part * kWidth;
    return sum_deviations(p.data_ptr<float>() + first, p.size(0), std::min(kWidth, cells - first),
                          cells, slope.data_ptr<float>() + first);
  });
  return WithSlope::apply(p, static_cast<double>(p.size(0)) * deviations, slope);
}

}  // namespace pqqa
