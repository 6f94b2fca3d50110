#include "pqqa/core/autograd/tensor_replicas.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/tensor.h>
#include <ATen/ops/zeros.h>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/tensor_state.hpp"
#include "pqqa/optim/entropy.hpp"
#include "pqqa/optim/noisy_adamw.hpp"

namespace pqqa {
namespace {

/// One block's parameters, [replicas, variables, planes], and the way from them to its cells.
struct BlockParameters {
  const Block& block;
  Map map;
  bool normalises;
  at::Tensor values;

  [[nodiscard]] at::Tensor weights() const {
    if (map == Map::clamp) return values;
    return map == Map::softmax && block.has_planes() ? values.softmax(2) : values.sigmoid();
  }

  [[nodiscard]] at::Tensor parameters_of(const at::Tensor& given) const {
    constexpr double kMargin = 1e-3;
    if (map == Map::clamp) return given;
    const at::Tensor inner = given.clamp(kMargin, 1 - kMargin);
    return map == Map::softmax && block.has_planes() ? inner.log() : inner.logit();
  }

  [[nodiscard]] at::Tensor relaxed() const {
    const at::Tensor all = weights();
    if (!block.has_planes()) return all.squeeze(2);
    return normalises ? all.div(all.sum(2, /*keepdim=*/true)) : all;
  }
};

std::vector<BlockParameters> make_parameters(const ReplicaSetup& setup) {
  std::vector<BlockParameters> all;
  for (const Block& block : setup.domain.blocks()) {
    const at::TensorOptions options(at::kFloat);
    all.push_back({block, block.is_continuous() ? Map::clamp : setup.map, setup.normalises(block),
                   at::zeros({setup.replicas, block.variables, block.planes()},
                             options.device(energy_device()))
                       .requires_grad_()});
  }
  return all;
}

std::vector<torch::optim::OptimizerParamGroup> groups_of(const std::vector<BlockParameters>& all) {
  std::vector<torch::optim::OptimizerParamGroup> groups;
  for (const BlockParameters& own : all) groups.emplace_back(std::vector{own.values});
  return groups;
}

/// [replicas, cells], in the order of Replicas::state().
template <typename Piece>
at::Tensor all_in_state_order(const std::vector<BlockParameters>& all, const Piece& piece) {
  std::vector<at::Tensor> pieces;
  for (const BlockParameters& own : all) pieces.push_back(in_state_order(piece(own)));
  return at::cat(pieces, 1);
}

class TensorReplicas final : public ResidentReplicas {
 public:
  TensorReplicas(const ReplicaSetup& setup, const Landscape& landscape)
      : ResidentReplicas(setup),
        landscape_(landscape),
        blocks_(make_parameters(setup)),
        optimizer_(groups_of(blocks_)) {}

  void score() override {
    record_merits();
    fetch_tracks();
  }

  [[nodiscard]] std::vector<float> state(int replica) const override {
    const at::NoGradGuard guard;
    return to_vector<float>(all_in_state_order(
        blocks_, [](const BlockParameters& own) { return own.weights(); })[replica]);
  }

 private:
  template <typename Piece>
  [[nodiscard]] at::Tensor joined(const Piece& piece) const {
    const at::NoGradGuard guard;
    std::vector<at::Tensor> pieces;
    for (const BlockParameters& own : blocks_) pieces.push_back(piece(own));
    return join_blocks(pieces);
  }

  [[nodiscard]] at::Tensor labels() const {
    return joined([](const BlockParameters& own) { return round_block(own.block, own.relaxed()); });
  }

  void record_merits() {
    const at::Tensor current = labels();
    record(landscape_.merits(encode(setup().domain, current)), current);
  }

  at::Tensor energy_slope(double progress) {
    if (setup().gradient == Gradient::relaxed) {
      return landscape_.slope(joined([](const auto& own) { return own.relaxed(); }), progress)
          .gradient;
    }
    const at::Tensor current = labels();
    const Landscape::Slope slope = landscape_.slope(encode(setup().domain, current), progress);
    record(slope.merits, current);
    return slope.gradient;
  }

  /// A function of the block's parameters whose gradient is the one that a step follows.
  [[nodiscard]] at::Tensor loss(const BlockParameters& own, at::Tensor slope, double gamma) const {
    const UpdateRule& rule = setup().rule;
    const at::Tensor x = own.relaxed();
    if (own.block.is_continuous()) return slope.mul(x).sum();
    const at::Tensor entropy = own.normalises ? categorical_entropy(x, rule.entropy_power)
                                              : binary_entropy(x.flatten(1), rule.entropy_power);
    if (setup().has_diversity()) {
      const at::Tensor values = x.detach().requires_grad_();
      slope = slope.sub(checked_gradient(diversity(own.block, values), values), rule.diversity);
    }
    if (own.block.has_planes() && !own.normalises) slope = slope.sub(slope.amin(2, true));
    return slope.mul(x).sum().add(entropy.sum(), gamma);
  }

  [[nodiscard]] NoisyAdamWOptions options_of(const BlockParameters& own, const Step& step,
                                             std::int64_t number) const {
    const bool continuous = own.block.is_continuous();
    const UpdateRule rule = continuous ? continuous_rule(step) : setup().rule;
    const double temperature =
        applied_temperature(rule, continuous ? continuous_step(step) : step, number);
    NoisyAdamWOptions options = optimizer_options(rule, temperature, noise_key(0));
    if (own.map == Map::clamp) options.lower(own.block.has_planes() ? kSmallestWeight : 0).upper(1);
    return options;
  }

  void place(int replica, const std::vector<float>& values) override {
    const at::Tensor all = at::tensor(values);
    for (const BlockParameters& own : blocks_) {
      own.values.detach()[replica].copy_(own.parameters_of(from_state_order(own.block, all)));
    }
  }

  void begin() override {
    optimizer_.moments().clear();
    score();
  }

  void take(std::span<const Step> steps, std::int64_t number) override {
    const at::AutoGradMode recording(true);
    for (const Step& step : steps) {
      const at::Tensor slope = energy_slope(step.progress);
      for (std::size_t index = 0; index < blocks_.size(); ++index) {
        const BlockParameters& own = blocks_[index];
        const at::Tensor total =
            loss(own, block_cells(setup().domain, own.block, slope), step.gamma);
        own.values.mutable_grad() = checked_gradient(total.div(setup().rule.scale), own.values);
        optimizer_.param_groups()[index].set_options(
            std::make_unique<NoisyAdamWOptions>(options_of(own, step, number)));
      }
      optimizer_.step();
      if (++number % kScorePeriod == 0 && setup().gradient == Gradient::relaxed) record_merits();
    }
    fetch_tracks();
  }

  [[nodiscard]] std::vector<double> relaxed_sums() const override {
    return sums_over(all_in_state_order(blocks_, [](const auto& own) { return own.relaxed(); }), 0);
  }

  void transfer_state(Archive& archive) override {
    for (std::size_t index = 0; index < blocks_.size(); ++index) {
      transfer_parameter(archive, blocks_[index].values, optimizer_.moments()[index]);
    }
    transfer_records(archive);
  }

  const Landscape& landscape_;
  std::vector<BlockParameters> blocks_;
  NoisyAdamW optimizer_;
};

}  // namespace

std::unique_ptr<Replicas> make_tensor_replicas(const ReplicaSetup& setup,
                                               const Landscape& landscape) {
  return std::make_unique<TensorReplicas>(setup, landscape);
}

}  // namespace pqqa
