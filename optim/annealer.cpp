#include "pqqa/optim/annealer.hpp"

#include <c10/core/GradMode.h>

#include <utility>

#include "pqqa/optim/tensors/inference.hpp"
#include "pqqa/optim/tensors/terms.hpp"

namespace pqqa {
namespace {

torch::Tensor trainable_copy(const torch::Tensor& weights) {
  const OutsideInference outside;
  return weights.detach().clone(at::MemoryFormat::Contiguous).requires_grad_();
}

}  // namespace

Annealer::Annealer(const torch::Tensor& weights, AnnealerOptions options)
    : options_(std::move(options)),
      categorical_(weights.dim() == 3),
      weights_(trainable_copy(weights)),
      optimizer_({weights_},
                 options_.optimizer.lower(categorical_ ? kSmallestWeight : 0).upper(1)) {
  if (!options_.spread) options_.spread = total_spread;
}

torch::Tensor Annealer::relaxed() const { return categorical_ ? shares(weights_) : weights_; }

void Annealer::step(const Energy& energy, double gamma) {
  const OutsideInference outside;
  const c10::AutoGradMode recording(true);
  const torch::Tensor p = relaxed();
  torch::Tensor loss = energy(p).sum().add(total_entropy(p, options_.entropy_power), gamma);
  if (options_.diversity != 0) loss = loss.sub(options_.spread(p), options_.diversity);

  weights_.mutable_grad().reset();
  loss.div(options_.scale).backward({}, {}, /*create_graph=*/false, /*inputs=*/weights_);
  optimizer_.step();  // AdamW, noise of √(2ηT), and the clamp
}

torch::Tensor Annealer::run(const Energy& energy) {
  for (std::int64_t taken = 1; taken <= options_.steps; ++taken) {
    const double progress = static_cast<double>(taken) / static_cast<double>(options_.steps);
    step(energy, options_.schedule(progress, options_.gamma_min, options_.gamma_max));
  }
  return relaxed().detach();
}

}  // namespace pqqa
