#include "pqqa/optim/noisy_adamw.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/zeros_like.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <torch/serialize/archive.h>

#include <cmath>
#include <type_traits>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/optim/kernels/flat.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/buffer.hpp"
#include "pqqa/optim/support/parallel.hpp"
#include "pqqa/optim/tensors/inference.hpp"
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

const NoisyAdamWOptions& valid_options(const torch::optim::OptimizerOptions& any) {
  const auto* options = dynamic_cast<const NoisyAdamWOptions*>(&any);
  if (options == nullptr) throw OptionError("options", "of a group must be NoisyAdamWOptions");
  validate(*options);
  return *options;
}

/// Calls visit(key, field) for each option. Saved states depend on the keys.
template <typename Visit>
void for_each_option(NoisyAdamWOptions& options, const Visit& visit) {
  visit("lr", options.lr());
  visit("beta1", std::get<0>(options.betas()));
  visit("beta2", std::get<1>(options.betas()));
  visit("eps", options.eps());
  visit("weight_decay", options.weight_decay());
  visit("temperature", options.temperature());
  visit("lower", options.lower());
  visit("upper", options.upper());
  visit("adaptive", options.adaptive());
  visit("seed", options.seed());
  visit("fused", options.fused());
}

/// An IValue has no unsigned numbers.
template <typename Field>
using Stored = std::conditional_t<std::is_same_v<Field, std::uint64_t>, std::int64_t, Field>;

NoisyAdamW::Moments zero_moments(const at::Tensor& parameter) {
  return {0, at::zeros_like(parameter), at::zeros_like(parameter)};
}

void require_shape(const NoisyAdamW::Moments& moments, const at::Tensor& parameter,
                   std::size_t position) {
  for (const at::Tensor* moment : {&moments.first, &moments.second}) {
    if (moment->sizes() == parameter.sizes()) continue;
    throw InputError(fmt::format("parameter {} has shape [{}], but its moments have [{}]", position,
                                 fmt::join(parameter.sizes(), ", "),
                                 fmt::join(moment->sizes(), ", ")));
  }
}

std::vector<NoisyAdamW::Moments> read_moments(torch::serialize::InputArchive& archive) {
  std::vector<NoisyAdamW::Moments> all;
  for (c10::IValue steps; archive.try_read(fmt::format("steps{}", all.size()), steps);) {
    NoisyAdamW::Moments moments{steps.toInt()};
    archive.read(fmt::format("first{}", all.size()), moments.first, /*is_buffer=*/true);
    archive.read(fmt::format("second{}", all.size()), moments.second, /*is_buffer=*/true);
    all.push_back(std::move(moments));
  }
  return all;
}

/// Each group's options, after checking that it had as many parameters as it has now.
std::vector<NoisyAdamWOptions> read_options(
    torch::serialize::InputArchive& archive,
    const std::vector<torch::optim::OptimizerParamGroup>& groups) {
  std::vector<NoisyAdamWOptions> all;
  for (;;) {
    torch::serialize::InputArchive group;
    if (!archive.try_read(fmt::format("group{}", all.size()), group)) return all;
    c10::IValue size;
    group.read("size", size);
    if (all.size() == groups.size() || size.toInt() != std::ssize(groups[all.size()].params())) {
      throw InputError("the saved optimizer has its parameters in other groups");
    }
    all.emplace_back().serialize(group);
    validate(all.back());
  }
}

void fused_update(const at::Tensor& parameter, const at::Tensor& gradient,
                  const NoisyAdamW::Moments& moments, const AdamStep& step) {
  constexpr std::int64_t kPiece = 16 * kStrip;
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
  if (parameter.grad().is_sparse()) throw InputError("NoisyAdamW needs dense gradients");
  // A module that moves leaves its old gradients behind, and later ones are added to those.
  const at::Tensor gradient = parameter.grad().to(parameter.device(), parameter.scalar_type());
  const auto [beta1, beta2] = options.betas();
  const auto steps = static_cast<double>(++moments.steps);
  const double step_size = options.lr() / (1 - std::pow(beta1, steps));
  const double retention = 1 - options.lr() * options.weight_decay();
  const double noise = std::sqrt(2 * options.lr() * options.temperature());
  if (options.fused() && is_flat(parameter) && is_flat(moments.first)) {
    const auto single = [](double value) { return static_cast<float>(value); };
    const double unbiased = options.adaptive() ? 1 / (1 - std::pow(beta2, steps)) : 0;
    return fused_update(
        parameter, gradient.contiguous(), moments,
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

void NoisyAdamWOptions::serialize(torch::serialize::OutputArchive& archive) const {
  NoisyAdamWOptions copy = *this;
  for_each_option(copy, [&]<typename Field>(const char* key, Field field) {
    archive.write(key, c10::IValue(static_cast<Stored<Field>>(field)));
  });
}

void NoisyAdamWOptions::serialize(torch::serialize::InputArchive& archive) {
  for_each_option(*this, [&]<typename Field>(const char* key, Field& field) {
    c10::IValue value;
    archive.read(key, value);
    field = static_cast<Field>(value.to<Stored<Field>>());
  });
}

NoisyAdamW::NoisyAdamW(std::vector<torch::optim::OptimizerParamGroup> groups,
                       const NoisyAdamWOptions& defaults)
    : Optimizer(std::vector<torch::optim::OptimizerParamGroup>(),
                std::make_unique<NoisyAdamWOptions>(defaults)) {
  for (const auto& group : groups) add_param_group(group);
}

NoisyAdamW::NoisyAdamW(std::vector<torch::Tensor> parameters, const NoisyAdamWOptions& defaults)
    : NoisyAdamW({torch::optim::OptimizerParamGroup(std::move(parameters))}, defaults) {}

void NoisyAdamW::add_param_group(const torch::optim::OptimizerParamGroup& group) {
  auto options = std::make_unique<NoisyAdamWOptions>(
      valid_options(group.has_options() ? group.options() : defaults()));
  Optimizer::add_param_group(group);
  param_groups_.back().set_options(std::move(options));
}

std::vector<torch::Tensor> NoisyAdamW::all_parameters() const {
  std::vector<torch::Tensor> all;
  for (const auto& group : param_groups_) {
    all.insert(all.end(), group.params().begin(), group.params().end());
  }
  return all;
}

std::vector<NoisyAdamW::Moments>& NoisyAdamW::moments() {
  const OutsideInference outside;
  std::size_t position = 0;
  for (const at::Tensor& parameter : all_parameters()) {
    if (position == moments_.size()) moments_.push_back(zero_moments(parameter));
    Moments& own = moments_[position];
    require_shape(own, parameter, position++);
    // A module may move at any time.
    if (own.first.device() != parameter.device() || own.first.dtype() != parameter.dtype()) {
      own.first = own.first.to(parameter.options());
      own.second = own.second.to(parameter.options());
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
    const NoisyAdamWOptions& options = valid_options(group.options());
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
  const std::vector<torch::Tensor> parameters = all_parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Moments own = i < moments_.size() ? moments_[i] : zero_moments(parameters[i]);
    archive.write(fmt::format("steps{}", i), c10::IValue(own.steps));
    archive.write(fmt::format("first{}", i), own.first, /*is_buffer=*/true);
    archive.write(fmt::format("second{}", i), own.second, /*is_buffer=*/true);
  }
  for (std::size_t i = 0; i < param_groups_.size(); ++i) {
    torch::serialize::OutputArchive group(archive.compilation_unit());
    group.write("size", c10::IValue(std::ssize(param_groups_[i].params())));
    param_groups_[i].options().serialize(group);
    archive.write(fmt::format("group{}", i), group);
  }
}

void NoisyAdamW::load(torch::serialize::InputArchive& archive) {
  const std::vector<torch::Tensor> parameters = all_parameters();
  std::vector<Moments> saved = read_moments(archive);
  if (saved.size() != parameters.size()) {
    throw InputError(fmt::format("the saved optimizer has {} parameters, but this one has {}",
                                 saved.size(), parameters.size()));
  }
  for (std::size_t i = 0; i < saved.size(); ++i) require_shape(saved[i], parameters[i], i);
  const std::vector<NoisyAdamWOptions> options = read_options(archive, param_groups_);

  moments_ = std::move(saved);
  for (std::size_t i = 0; i < options.size(); ++i) {
    // In place, since a caller may hold a reference.
    dynamic_cast<NoisyAdamWOptions&>(param_groups_[i].options()) = options[i];
  }
}

}  // namespace pqqa
