#include "pqqa/core/autograd/multiplier_replicas.hpp"

#include <ATen/ops/cat.h>
#include <ATen/ops/tensor.h>
#include <ATen/ops/zeros.h>
#include <ATen/ops/zeros_like.h>

#include <cmath>

#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/saddle.hpp"
#include "pqqa/core/autograd/tensor_state.hpp"
#include "pqqa/core/formula/motion.hpp"
#include "pqqa/optim/tensors/normal.hpp"

namespace pqqa {
namespace {

/// Onto shares that sum to 1. Two of Michelot's rounds from the planes that were in use are all but
/// exact, and a division does the rest.
at::Tensor onto_shares(const at::Tensor& moved, const at::Tensor& before) {
  at::Tensor shares = before;
  for (int round = 0; round < 2; ++round) {
    const at::Tensor used = shares.sign();
    const at::Tensor threshold = moved.mul(used).sum(2, true).sub_(1).div_(used.sum(2, true));
    shares = moved.sub(threshold).relu_();
  }
  return shares.div_(shares.sum(2, true).clamp_min_(kSmallestWeight));
}

class MultiplierReplicas final : public ResidentReplicas {
 public:
  MultiplierReplicas(const ReplicaSetup& setup, const Saddle& saddle, const Landscape& landscape)
      : ResidentReplicas(setup), saddle_(saddle), landscape_(landscape), domain_(setup.domain) {
    std::vector<std::int64_t> shape = saddle.loads().sizes().vec();
    shape[0] = setup.replicas;
    cells_ = at::zeros(shape, saddle.loads().options());
    field_ = at::zeros_like(cells_);
    multipliers_ = at::zeros({setup.replicas, saddle.grips().size(1)}, cells_.options());
    earlier_ = at::zeros_like(multipliers_);
    balance_ = at::zeros({setup.replicas, 1}, cells_.options());
    is_discrete_ = map_blocks(domain_, [&](const Block& block) {
      return block_cells(domain_, block, saddle.loads()).mul(0).add(block.is_continuous() ? 0 : 1);
    });
  }

  void score() override {
    record_rounded();
    fetch_tracks();
  }

  [[nodiscard]] std::vector<float> state(int replica) const override {
    std::vector<at::Tensor> pieces;
    for (const Block& block : domain_.blocks())
      pieces.push_back(in_state_order(block_cells(domain_, block, cells_.narrow(0, replica, 1))));
    return to_vector<float>(at::cat(pieces, 1));
  }

  [[nodiscard]] Step as_taken(const Step& step) const override {
    return {motion_.gamma(step.progress), 0, step.progress};
  }

 private:
  void record_rounded() {
    const at::Tensor labels = map_blocks(domain_, [&](const Block& block) {
      return round_block(block, block_cells(domain_, block, cells_));
    });
    record(landscape_.merits(encode(domain_, labels)), labels);
  }

  void place(int replica, const std::vector<float>& values) override {
    const at::Tensor all = at::tensor(values);
    for (const Block& block : domain_.blocks()) {
      const at::Tensor own = from_state_order(block, all);
      block_cells(domain_, block, cells_)[replica].copy_(
          block.has_planes() ? own.div(own.sum(1, true)) : own.squeeze(1));
    }
  }

  void begin() override {
    multipliers_.zero_();
    earlier_ = saddle_.at(cells_).rows.detach();
    balance_.fill_(saddle_.cost());
    set_step_sizes();
    score();
  }

  void set_step_sizes() {
    std::vector<float> leanings;
    for (int replica = 0; replica < setup().replicas; ++replica) {
      Random random(derive_seed(seed(), setup().first_replica + replica));
      leanings.push_back(
          static_cast<float>(std::pow(tuning::kBalanceSpread, 2 * random.uniform() - 1)));
    }
    const at::Tensor balance =
        balance_.mul(at::tensor(leanings).to(balance_.device()).unsqueeze(1));
    state_steps_ = saddle_.loads()
                       .flatten(1)
                       .mul(balance)
                       .add_(saddle_.curvature())
                       .reciprocal_()
                       .view_as(cells_);
    row_steps_ = saddle_.grips().mul(balance);
  }

  void rebalance() {
    const at::Tensor dual = multipliers_.square().div(saddle_.grips()).sum(1, true);
    const at::Tensor primal =
        cells_.square().mul(saddle_.loads()).flatten(1).sum(1, true).clamp_min(kSmallestWeight);
    const at::Tensor wanted = dual.div(primal).sqrt().clamp(
        saddle_.cost() / tuning::kWidestBalance, saddle_.cost() * tuning::kWidestBalance);
    balance_ = balance_.mul(wanted.div(balance_).pow(tuning::kBalanceAdoption));
    set_step_sizes();
  }

  void move_multipliers(const at::Tensor& rows, double progress) {
    at::Tensor push = rows.mul(2).sub_(earlier_);
    earlier_ = rows;
    // Whole values seldom fill a capacity exactly. Towards the end, room to spare lowers a price
    // ever more slowly, so that all rows come to hold at once.
    const double late =
        std::max(progress - tuning::kPricingShare, 0.0) / (1 - tuning::kPricingShare);
    const double leak = std::pow(tuning::kLeastLeak, late * late);
    if (leak < 1) push = push.addcmul(push.clamp_max(0), saddle_.lows().eq(0), leak - 1);
    multipliers_ = multipliers_.addcmul(row_steps_, push)
                       .div_(row_steps_.mul(saddle_.yields()).add_(1))
                       .clamp_(saddle_.lows(), saddle_.highs());
  }

  void take(std::span<const Step> steps, std::int64_t number) override {
    for (const Step& step : steps) {
      const double gamma = motion_.gamma(step.progress) * saddle_.binding_gamma();
      if (number % tuning::kFieldPeriod == 0) {
        field_ = normal_like(cells_, noise_key(number)).mul_(motion_.field * std::max(gamma, 0.0));
        if (number > 0) rebalance();
      }
      const Saddle::Point point = saddle_.at(cells_);
      move_multipliers(point.rows.detach(), step.progress);
      const at::Tensor drive = field_.add(cells_, -2 * gamma).add_(gamma);
      const at::Tensor moved = cells_.addcmul(
          saddle_.gradient(point, multipliers_).addcmul(drive, is_discrete_), state_steps_, -1);
      cells_ = map_blocks(domain_, [&](const Block& block) {
        const at::Tensor own = block_cells(domain_, block, moved);
        return block.has_planes() ? onto_shares(own, block_cells(domain_, block, cells_))
                                  : own.clamp(0, 1);
      });
      if (++number % kScorePeriod == 0 && step.progress > tuning::kPricingShare) record_rounded();
    }
    fetch_tracks();
  }

  void transfer_state(Archive& archive) override {
    for (const at::Tensor& tensor : {cells_, field_, multipliers_, earlier_, balance_})
      transfer_tensor<float>(archive, tensor);
    transfer_records(archive);
    if (archive.reading()) set_step_sizes();
  }

  const Saddle& saddle_;
  const Landscape& landscape_;
  Domain domain_;
  compiled::Motion motion_;
  at::Tensor is_discrete_;
  at::Tensor cells_;
  at::Tensor field_;
  at::Tensor multipliers_;
  at::Tensor earlier_;  // the rows a step ago
  at::Tensor balance_;  // per replica, the size of its multipliers over that of its state
  at::Tensor state_steps_;
  at::Tensor row_steps_;
};

}  // namespace

std::unique_ptr<Replicas> make_multiplier_replicas(const ReplicaSetup& setup, const Saddle& saddle,
                                                   const Landscape& landscape) {
  return std::make_unique<MultiplierReplicas>(setup, saddle, landscape);
}

}  // namespace pqqa
