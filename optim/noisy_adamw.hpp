#pragma once

#include <torch/arg.h>
#include <torch/optim/optimizer.h>

#include <cstdint>
#include <limits>
#include <tuple>
#include <vector>

namespace pqqa {

struct NoisyAdamWOptions : torch::optim::OptimizerCloneableOptions<NoisyAdamWOptions> {
  using Betas = std::tuple<double, double>;

  NoisyAdamWOptions(double learning_rate = 1e-3) : lr_(learning_rate) {}  // implicit, as AdamW's

  TORCH_ARG(double, lr);
  TORCH_ARG(Betas, betas) = std::make_tuple(0.9, 0.999);
  TORCH_ARG(double, eps) = 1e-8;
  TORCH_ARG(double, weight_decay) = 1e-2;
  /// Each step adds Gaussian noise of standard deviation √(2 lr temperature).
  TORCH_ARG(double, temperature) = 0;
  /// After each step the parameters are clamped to [lower, upper].
  TORCH_ARG(double, lower) = -std::numeric_limits<double>::infinity();
  TORCH_ARG(double, upper) = std::numeric_limits<double>::infinity();
  /// When false the second moment is held at 1, which leaves steps with momentum alone.
  TORCH_ARG(bool, adaptive) = true;
  /// The noise is a function of this, the step and the parameter's position in the optimizer.
  TORCH_ARG(std::uint64_t, seed) = 0;
  /// Steps floats on the CPU in one pass, with noise from a table that ends at ±3.7 deviations.
  TORCH_ARG(bool, fused) = false;

 public:
  [[nodiscard]] double get_lr() const override { return lr(); }
  void set_lr(double learning_rate) override { lr(learning_rate); }
  void serialize(torch::serialize::OutputArchive& archive) const override;
  void serialize(torch::serialize::InputArchive& archive) override;
};

/// AdamW, then Gaussian noise, then projection onto a box. It leaves LibTorch's global random
/// state alone. Throws OptionError for options outside their rules.
class NoisyAdamW : public torch::optim::Optimizer {
 public:
  struct Moments {
    std::int64_t steps = 0;
    torch::Tensor first;
    torch::Tensor second;
  };

  explicit NoisyAdamW(std::vector<torch::optim::OptimizerParamGroup> groups,
                      const NoisyAdamWOptions& defaults = {});
  explicit NoisyAdamW(std::vector<torch::Tensor> parameters,
                      const NoisyAdamWOptions& defaults = {});

  /// Call this one, not the base class's: in recent LibTorch, that gives the group of an optimizer
  /// that it does not know the default options.
  void add_param_group(const torch::optim::OptimizerParamGroup& group);

  torch::Tensor step(LossClosure closure = nullptr) override;

  /// The moments, the step counts and each group's options. An archive without options leaves them
  /// as they are. One of other groups or shapes is an InputError, and changes nothing.
  void save(torch::serialize::OutputArchive& archive) const override;
  void load(torch::serialize::InputArchive& archive) override;

  /// One entry per parameter, in the order of the groups, on its device and in its type.
  std::vector<Moments>& moments();

 private:
  [[nodiscard]] std::vector<torch::Tensor> all_parameters() const;

  // Kept by position: the base class's map has another key type in each LibTorch version.
  std::vector<Moments> moments_;
};

}  // namespace pqqa
