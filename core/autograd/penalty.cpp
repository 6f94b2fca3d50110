#include "pqqa/core/autograd/penalty.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/ones_like.h>

#include <algorithm>
#include <cmath>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/optim/pair_sum.hpp"

namespace pqqa {
namespace {

/// A first weight makes a violation cost this many typical gains.
constexpr double kFirstStrength = 2;

/// What each move adds to constraints that are just met, given the sum `push` of their gradients.
/// max(0, g) is flat there, so its gradient alone would let every variable walk into the wall.
at::Tensor wall_cost(const Block& block, const at::Tensor& x, const at::Tensor& push) {
  if (block.has_planes()) return push.sub(push.mul(x).sum(2, /*keepdim=*/true)).relu_();
  return push.relu().sub_(push.abs().mul_(x));
}

}  // namespace

at::Tensor centre_planes(const Domain& domain, const at::Tensor& gradient) {
  return map_blocks(domain, [&](const Block& block) {
    const at::Tensor own = block_cells(domain, block, gradient);
    return block.has_planes() ? own.sub(own.mean(2, /*keepdim=*/true)) : own;
  });
}

Penalty::Penalty(Domain domain, Constraint constraint)
    : domain_(std::move(domain)),
      constraint_(std::move(constraint)),
      first_weight_(constraint_.weight.value_or(1)) {}

Penalty::Penalty(Domain domain, const Block& block)
    : Penalty(std::move(domain), equal_to_zero("permutation", [&block](const Variables& x) {
                return x.block(block.name).sum(1).sub(1);
              })) {
  permutation_ = &block;
}

void Penalty::measure(const at::Tensor& cells, const at::Tensor& slopes) {
  const at::AutoGradMode recording(true);
  const at::Tensor leaf = cells.detach().requires_grad_();
  const at::Tensor raw = checked_values(constraint_, decode(domain_, leaf));
  at::Tensor sizes = raw.detach().sub(raw.detach().mean(0)).square().mean(0).sqrt();
  const auto typical = sizes.mean().item<double>();
  sizes = sizes.masked_fill(sizes.le(1e-6 * typical), typical > 0 ? typical : 1);
  units_ = adapts() && permutation_ == nullptr ? sizes.reciprocal() : at::ones_like(sizes);

  // Reals hover near a constraint while they anneal, and meet it exactly only in the polish.
  constexpr double kHover = 0.05;
  const double hover = domain_.has(Block::Kind::real) ? kHover : 0;
  tolerances_ = sizes.mul(hover).clamp_min(constraint_.tolerance).mul(units_);
  if (!adapts()) return;

  // With random signs on the values, the squares of their gradients add up in one backward pass.
  const at::Tensor signed_sum = raw.mul(units_).mul(random_signs(raw));
  const at::Tensor squares = checked_gradient(signed_sum, leaf).square().mean(0);
  const at::Tensor touched = squares.gt(0);
  if (!touched.any().item<bool>()) return;
  const auto steepness = squares.masked_select(touched).mean().item<double>();
  const auto overall = slopes.square().mean().item<double>();
  const double slope =
      std::sqrt(std::max(slopes.masked_select(touched).square().mean().item<double>(), overall));
  first_weight_ =
      kFirstStrength * (slope > 0 ? slope : 1) / (is_equality() ? steepness : std::sqrt(steepness));

  // An equality over many variables would swing them all at once. It starts too weak for that, and
  // tightens when most have frozen.
  constexpr double kBroad = 0.25;
  constexpr double kOpening = 0.3;
  if (is_equality() && permutation_ == nullptr && steepness < kBroad)
    opening_ = kOpening * steepness;
}

double Penalty::growth(double progress) const {
  constexpr double kTightenFrom = 0.7;
  constexpr double kTightenUntil = 0.95;
  if (!opening_) return growth_;
  const double done =
      std::clamp((progress - kTightenFrom) / (kTightenUntil - kTightenFrom), 0.0, 1.0);
  return std::pow(std::min(*opening_, growth_), 1 - done) * std::pow(growth_, done);
}

void Penalty::probe_curvature(Control& control) {
  if (!is_equality() || permutation_ != nullptr) return;
  const auto gradient_at = [&](const at::Tensor& cells) {
    const at::AutoGradMode recording(true);
    const at::Tensor leaf = cells.detach().requires_grad_();
    const Variables x = decode(domain_, leaf);
    return checked_gradient(cost(x, values(x)), leaf);
  };
  curvature_ = Curvature(domain_, gradient_at, control);
}

at::Tensor Penalty::values(const Variables& x) const {
  return checked_values(constraint_, x).mul(units_);
}

at::Tensor Penalty::cost(const Variables& x, const at::Tensor& values) const {
  // Counting the pairs that share a value gives half of Σ h², without its curvature.
  if (permutation_ != nullptr) return all_pairs_sum(x.block(permutation_->name));
  return (is_equality() ? values.square() : values.relu()).sum(1);
}

at::Tensor Penalty::violation(const at::Tensor& values) const {
  return shortfall(constraint_, values.detach()).sub_(tolerances_).relu_().sum(1);
}

void Penalty::correct(const at::Tensor& leaf, const at::Tensor& values, double weight,
                      const at::Tensor& gradient) const {
  const at::Tensor cells = leaf.detach();
  if (is_equality()) return curvature_.correct(domain_, cells, weight, gradient);
  const at::Tensor tight = values.detach().eq(0);
  if (tight.is_cpu() && !tight.any().item<bool>()) return;
  const at::Tensor push = checked_gradient(values.mul(tight), leaf).contiguous();
  for (const Block& block : domain_.blocks()) {
    if (block.is_continuous()) continue;
    const auto own = [&](const at::Tensor& all) { return block_cells(domain_, block, all); };
    own(gradient).add_(wall_cost(block, own(cells), own(push)), weight);
  }
}

void Penalty::reweigh(double violated_share) {
  // The weakest penalty that most replicas obey leaves the lowest barriers between solutions.
  constexpr double kWantedShare = 0.4;
  constexpr double kOctaves = 2.5;
  constexpr double kLeastGain = 0.25;
  constexpr double kLeastGrowth = 1.0 / 64;
  constexpr double kMostGrowth = 1e6;
  if (!adapts()) return;
  const double change = kOctaves * (violated_share - kWantedShare);
  if (change * last_change_ < 0) gain_ = std::max(gain_ / 2, kLeastGain);
  last_change_ = change;
  // A permutation's range of γ is set by its first weight.
  const double least = permutation_ != nullptr ? 1 : kLeastGrowth;
  growth_ = std::clamp(growth_ * std::exp2(gain_ * change), least, kMostGrowth);
}

}  // namespace pqqa
