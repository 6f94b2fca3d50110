#pragma once

#include <cstdint>
#include <functional>

#include "pqqa/optim/noisy_adamw.hpp"
#include "pqqa/optim/schedule.hpp"

namespace pqqa {

/// The defaults are the paper's.
struct AnnealerOptions {
  /// The annealer sets its bounds.
  NoisyAdamWOptions optimizer =
      NoisyAdamWOptions(1).weight_decay(0.01).temperature(0.001).fused(true);
  std::int64_t steps = 3000;
  double gamma_min = -2;
  double gamma_max = 0.1;
  Schedule schedule = linear_schedule;
  int entropy_power = 4;   // α
  double diversity = 0.1;  // c
  double scale = 1;        // the loss is divided by this
  /// Replaces replica_diversity, for example to count replicas that are held elsewhere.
  std::function<torch::Tensor(const torch::Tensor&)> spread{};
};

/// Parallel Quasi-Quantum Annealing as published by Ichikawa and Arai (ICLR 2025).
class Annealer {
 public:
  /// Gives one energy per replica.
  using Energy = std::function<torch::Tensor(const torch::Tensor& p)>;

  /// Starts at a copy of `weights` in [0, 1]: [replicas, variables] for binary variables, and
  /// [replicas, variables, categories] for categorical ones.
  explicit Annealer(const torch::Tensor& weights, AnnealerOptions options = {});

  /// Takes all steps of the schedule, and returns the final relaxed().
  torch::Tensor run(const Energy& energy);
  void step(const Energy& energy, double gamma);

  /// p: the weights, divided by their sum for a categorical variable.
  [[nodiscard]] torch::Tensor relaxed() const;

  [[nodiscard]] const torch::Tensor& weights() const { return weights_; }
  NoisyAdamW& optimizer() { return optimizer_; }

 private:
  AnnealerOptions options_;
  bool categorical_;
  torch::Tensor weights_;
  NoisyAdamW optimizer_;
};

}  // namespace pqqa
