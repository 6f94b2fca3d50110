#include "pqqa/optim/noisy_adamw.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/zeros_like.h>
#include <fmt/core.h>
#include <torch/serialize/archive.h>

#include <cmath>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/optim/kernels/flat.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/buffer.hpp"
#include "pqqa/optim/support/parallel.hpp"
#include "pqqa/optim/tensors/normal.hpp"
#include "pqqa/optim/tensors/terms.hpp"

namespace pqqa {
namespace {

void validate(const NoisyAdamWOptions& options) {
  const auto require = [](bool holds, const char* option, double value, const char* rule) {
    if (!holds) throw OptionError(option, fmt::format("must be {}, not {}", rule, value));
  };
  for (const auto& [option, value] : {std::pair{"lr", options.lr()},
                                      {"eps", options.eps()},
                                      {"weight_decay", options.weight_decay()},
                                      {"temperature", options.temperature()}}) {
    require(value >= 0 && std::isfinite(value), option, value, "a finite number, 0 or more");
  }
  for (const double beta : {std::get<0>(options.betas()), std::get<1>(options.betas())}) {
    require(beta >= 0 && beta < 1, "betas", beta, "at least 0 and below 1");
  }
  require(options.lower() <= options.upper(), "lower", options.lower(), "at most upper");
}

const NoisyAdamWOptions& options_of(const torch::optim::OptimizerParamGroup& group) {
  const auto* options = dynamic_cast<const NoisyAdamWOptions*>(&group.options());
  if (options == nullptr) throw OptionError("options", "of a group must be NoisyAdamWOptions");
  validate(*options);
  return *options;
}

void fused_update(const at::Tensor& parameter, const NoisyAdamW::Moments& moments,
                  const AdamStep& step) {
  constexpr std::int64_t kPiece = 16 * kStrip;
  const at::Tensor gradient = parameter.grad().contiguous();
  const std::int64_t size = parameter.numel();
  parallel_for((size + kPiece - 1) / kPiece, threads_for(parameter), [&](std::int64_t piece, int) {
    adam_step(step, piece * kPiece, std::min((piece + 1) * kPiece, size),
              gradient.data_ptr<float>(), parameter.data_ptr<float>(),
              moments.first.data_ptr<float>(), moments.second.data_ptr<float>());
  });
  parameter.unsafeGetTensorImpl()->bump_version();
}

void update(at::Tensor& parameter, NoisyAdamW::Moments& moments, const NoisyAdamWOptions& options,
            std::uint64_t stream) {
  const at::Tensor& gradient = parameter.grad();
  if (gradient.is_sparse()) throw InputError("NoisyAdamW needs dense gradients");
  const auto [beta1, beta2] = options.betas();
  const auto steps = static_cast<double>(++moments.steps);
  const double step_size = options.lr() / (1 - std::pow(beta1, steps));
  const double retention = 1 - options.lr() * options.weight_decay();
  const double noise = std::sqrt(2 * options.lr() * options.temperature());
  if (options.fused() && is_flat(parameter) && is_flat(moments.first)) {
    const auto single = [](double value) { return static_cast<float>(value); };
    const double unbiased = options.adaptive() ? 1 / (1 - std::pow(beta2, steps)) : 0;
    return fused_update(
        parameter, moments,
        {single(retention), single(beta1), single(beta2), single(step_size), single(unbiased),
         single(options.eps()), single(noise), single(options.lower()), single(options.upper()),
         derive_seed(stream, moments.steps)});
  }

  parameter.mul_(retention);
  moments.first.mul_(beta1).add_(gradient, 1 - beta1);
  if (options.adaptive()) {
    moments.second.mul_(beta2).addcmul_(gradient, gradient, 1 - beta2);
    const at::Tensor root = moments.second.div(1 - std::pow(beta2, steps)).sqrt_();
    parameter.addcdiv_(moments.first, root.add_(options.eps()), -step_size);
  } else {
    parameter.add_(moments.first, -step_size);
  }
  if (options.temperature() > 0) {
    parameter.add_(normal_like(parameter, derive_seed(stream, moments.steps)), noise);
  }
  parameter.clamp_(options.lower(), options.upper());
}

}  // namespace

NoisyAdamW::NoisyAdamW(std::vector<torch::optim::OptimizerParamGroup> groups,
                       const NoisyAdamWOptions& defaults)
    : Optimizer(std::move(groups), std::make_unique<NoisyAdamWOptions>(defaults)) {
  for (const auto& group : param_groups_) options_of(group);
  moments();
}

NoisyAdamW::NoisyAdamW(std::vector<torch::Tensor> parameters, const NoisyAdamWOptions& defaults)
    : NoisyAdamW({torch::optim::OptimizerParamGroup(std::move(parameters))}, defaults) {}

std::vector<NoisyAdamW::Moments>& NoisyAdamW::moments() {
  std::size_t position = 0;
  for (const auto& group : param_groups_) {
    for (const at::Tensor& parameter : group.params()) {
      if (position++ < moments_.size()) continue;
      moments_.push_back({0, at::zeros_like(parameter), at::zeros_like(parameter)});
    }
  }
  return moments_;
}

torch::Tensor NoisyAdamW::step(LossClosure closure) {
  torch::Tensor loss;
  if (closure) {
    const at::AutoGradMode recording(true);
    loss = closure();
  }
  const at::NoGradGuard guard;
  std::vector<Moments>& all = moments();
  std::size_t position = 0;
  for (auto& group : param_groups_) {
    const NoisyAdamWOptions& options = options_of(group);
    for (at::Tensor& parameter : group.params()) {
      if (parameter.grad().defined()) {
        update(parameter, all[position], options, derive_seed(options.seed(), position));
      }
      ++position;
    }
  }
  return loss;
}

void NoisyAdamW::save(torch::serialize::OutputArchive& archive) const {
  for (std::size_t i = 0; i < moments_.size(); ++i) {
    archive.write(fmt::format("steps{}", i), c10::IValue(moments_[i].steps));
    archive.write(fmt::format("first{}", i), moments_[i].first, /*is_buffer=*/true);
    archive.write(fmt::format("second{}", i), moments_[i].second, /*is_buffer=*/true);
  }
}

void NoisyAdamW::load(torch::serialize::InputArchive& archive) {
  std::vector<Moments>& all = moments();
  for (std::size_t i = 0; i < all.size(); ++i) {
    c10::IValue steps;
    archive.read(fmt::format("steps{}", i), steps);
    all[i].steps = steps.toInt();
    archive.read(fmt::format("first{}", i), all[i].first, /*is_buffer=*/true);
    archive.read(fmt::format("second{}", i), all[i].second, /*is_buffer=*/true);
  }
}

}  // namespace pqqa
