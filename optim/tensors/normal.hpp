#pragma once

#include <ATen/CPUGeneratorImpl.h>
#include <ATen/Context.h>
#include <ATen/ops/empty_like.h>

namespace pqqa {

/// Standard normal noise that leaves LibTorch's random state alone.
inline at::Tensor normal_like(const at::Tensor& like, std::uint64_t seed) {
  at::Generator generator = like.is_cpu()
                                ? at::detail::createCPUGenerator()
                                : at::globalContext().defaultGenerator(like.device()).clone();
  generator.set_current_seed(seed);
  return at::empty_like(like).normal_(0, 1, generator);
}

}  // namespace pqqa
