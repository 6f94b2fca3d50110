#include "pqqa/core/autograd/paper_replicas.hpp"

#include <ATen/ops/tensor.h>
#include <ATen/ops/zeros.h>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/tensor_state.hpp"
#include "pqqa/optim/annealer.hpp"

namespace pqqa {
namespace {

class PaperReplicas final : public ResidentReplicas {
 public:
  PaperReplicas(const ReplicaSetup& setup, const Landscape& landscape)
      : ResidentReplicas(setup),
        landscape_(landscape),
        block_(setup.domain.blocks().front()),
        annealer_(blank_weights(), annealer_options()) {}

  void score() override {
    record_rounded();
    fetch_tracks();
  }

  [[nodiscard]] std::vector<float> state(int replica) const override {
    return to_vector<float>(in_state_order(annealer_.weights().narrow(0, replica, 1)));
  }

 private:
  [[nodiscard]] at::Tensor blank_weights() const {
    const at::Tensor weights = at::zeros({setup().replicas, block_.variables, block_.planes()},
                                         at::TensorOptions(at::kFloat).device(energy_device()));
    return block_.has_planes() ? weights : weights.squeeze(2);
  }

  [[nodiscard]] AnnealerOptions annealer_options() const {
    AnnealerOptions options{.entropy_power = setup().rule.entropy_power,
                            .diversity = setup().has_diversity() ? setup().rule.diversity : 0,
                            .scale = setup().rule.scale};
    if (setup().remote_replicas > 0) {
      options.spread = [this](const at::Tensor& p) { return diversity(block_, p); };
    }
    return options;
  }

  void record_rounded() {
    const at::Tensor labels = round_block(block_, annealer_.weights().detach());
    record(landscape_.merits(encode(setup().domain, labels)), labels);
  }

  void place(int replica, const std::vector<float>& values) override {
    const at::Tensor own = annealer_.weights().detach()[replica];
    own.copy_(from_state_order(block_, at::tensor(values)).reshape(own.sizes()));
  }

  void begin() override {
    annealer_.optimizer().moments().clear();
    score();
  }

  void take(std::span<const Step> steps, std::int64_t number) override {
    auto& options =
        static_cast<NoisyAdamWOptions&>(annealer_.optimizer().param_groups().front().options());
    for (const Step& step : steps) {
      options = optimizer_options(setup().rule, step.temperature, noise_key(0))
                    .lower(options.lower())
                    .upper(options.upper())
                    .fused(true);
      annealer_.step([&](const at::Tensor& p) { return landscape_.energy(p, step.progress); },
                     step.gamma);
      require_finite_gradient(annealer_.weights().grad());
      if (++number % kScorePeriod == 0) record_rounded();
    }
    fetch_tracks();
  }

  [[nodiscard]] std::vector<double> relaxed_sums() const override {
    return sums_over(in_state_order(annealer_.relaxed()), 0);
  }

  void transfer_state(Archive& archive) override {
    transfer_parameter(archive, annealer_.weights(), annealer_.optimizer().moments().front());
    transfer_records(archive);
  }

  const Landscape& landscape_;
  const Block& block_;
  Annealer annealer_;
};

}  // namespace

bool is_published_method(const ReplicaSetup& setup) {
  const std::vector<Block>& blocks = setup.domain.blocks();
  return blocks.size() == 1 && !blocks.front().is_continuous() && setup.map == Map::clamp &&
         setup.gradient == Gradient::relaxed && setup.rule.noise_period == 1;
}

std::unique_ptr<Replicas> make_paper_replicas(const ReplicaSetup& setup,
                                              const Landscape& landscape) {
  return std::make_unique<PaperReplicas>(setup, landscape);
}

}  // namespace pqqa
