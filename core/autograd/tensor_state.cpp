#include "pqqa/core/autograd/tensor_state.hpp"

#include <ATen/ops/stack.h>
#include <ATen/ops/tensor.h>
#include <ATen/ops/where.h>
#include <ATen/ops/zeros.h>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/optim/diversity.hpp"

namespace pqqa {

void transfer_parameter(Archive& archive, const at::Tensor& values, NoisyAdamW::Moments& moments) {
  archive(moments.steps);
  for (const at::Tensor& tensor : {values, moments.first, moments.second}) {
    transfer_tensor<float>(archive, tensor);
  }
}

std::vector<double> sums_over(const at::Tensor& values, std::int64_t axis) {
  const at::Tensor exact = values.detach().to(at::kDouble);
  return to_vector<double>(at::stack({exact.sum(axis), exact.square().sum(axis)}));
}

at::Tensor in_state_order(const at::Tensor& cells) {
  return cells.dim() == 2 ? cells.detach() : cells.detach().transpose(1, 2).flatten(1);
}

at::Tensor from_state_order(const Block& block, const at::Tensor& state) {
  return state.narrow(0, block.first_cell, block.cells())
      .view({block.planes(), block.variables})
      .t();
}

NoisyAdamWOptions optimizer_options(const UpdateRule& rule, double temperature,
                                    std::uint64_t seed) {
  return NoisyAdamWOptions(rule.learning_rate)
      .betas({rule.beta1, rule.beta2})
      .eps(rule.epsilon)
      .weight_decay(rule.weight_decay)
      .adaptive(rule.adaptive)
      .temperature(temperature)
      .seed(seed);
}

ResidentReplicas::ResidentReplicas(const ReplicaSetup& setup)
    : Replicas(setup),
      energies_(
          at::zeros({2, setup.replicas}, at::TensorOptions(at::kDouble).device(energy_device()))),
      best_(at::zeros({setup.replicas, setup.domain.variables()},
                      energies_.options().dtype(at::kLong))) {}

void ResidentReplicas::forget_lowest() {
  Replicas::forget_lowest();
  energies_.fill_(std::numeric_limits<double>::infinity());
}

void ResidentReplicas::record(const at::Tensor& merits, const at::Tensor& labels) {
  best_ = at::where(merits.lt(energies_[1]).unsqueeze(1), labels, best_);
  energies_ = at::stack({merits, merits.minimum(energies_[1])});
}

void ResidentReplicas::fetch_tracks() {
  const auto values = to_vector<double>(energies_);
  for (int replica = 0; replica < setup().replicas; ++replica) {
    track(replica) = {values[replica], values[setup().replicas + replica]};
    if (std::isnan(track(replica).lowest)) throw InputError("the energy is NaN");
  }
}

void ResidentReplicas::transfer_records(Archive& archive) {
  transfer_tensor<double>(archive, energies_);
  transfer_tensor<std::int32_t>(archive, best_);
}

at::Tensor ResidentReplicas::diversity(const Block& block, const at::Tensor& x) const {
  if (!remote_.defined()) return replica_diversity(x);
  const auto own = [&](const at::Tensor& all) {
    return from_state_order(block, all).reshape(x.sizes().slice(1));
  };
  return replica_diversity(x, setup().remote_replicas, own(remote_[0]), own(remote_[1]));
}

void ResidentReplicas::remote_changed() {
  remote_ = at::tensor(remote()).view({2, -1}).to(best_.device());
}

}  // namespace pqqa
