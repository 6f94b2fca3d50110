#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/optim/noisy_adamw.hpp"

// What the engines that keep their state in tensors share.

namespace pqqa {

/// Saves or restores the tensor's values in place.
template <typename Value>
void transfer_tensor(Archive& archive, const at::Tensor& tensor) {
  std::vector<Value> values = to_vector<Value>(tensor);
  archive.fixed(values);
  if (archive.reading()) copy_values(values.data(), c10::CppTypeToScalarType<Value>::value, tensor);
}

void transfer_parameter(Archive& archive, const at::Tensor& values, NoisyAdamW::Moments& moments);

/// Σx for each cell and then Σx², over the replicas along `axis`.
std::vector<double> sums_over(const at::Tensor& values, std::int64_t axis);

/// One block's cells, [replicas, variables] or with planes, as [replicas, cells] in the order of
/// Replicas::state().
at::Tensor in_state_order(const at::Tensor& cells);
/// One block's part of values in that order, as [variables, planes].
at::Tensor from_state_order(const Block& block, const at::Tensor& state);

NoisyAdamWOptions optimizer_options(const UpdateRule& rule, double temperature, std::uint64_t seed);

/// Replicas whose best solutions stay on the energy's device, so that the host need not wait for it
/// within a batch.
class ResidentReplicas : public Replicas {
 public:
  explicit ResidentReplicas(const ReplicaSetup& setup);

  void forget_lowest() override;
  [[nodiscard]] Labels best(int replica) const override { return to_labels(best_[replica]); }

 protected:
  /// Notes each replica's labels, and the double by which they are ranked.
  void record(const at::Tensor& merits, const at::Tensor& labels);
  /// Brings the host's tracks up to date.
  void fetch_tracks();
  void transfer_records(Archive& archive);

  /// The diversity term of one block's cells, over the replicas of all processes.
  [[nodiscard]] at::Tensor diversity(const Block& block, const at::Tensor& x) const;

 private:
  void remote_changed() override;

  at::Tensor energies_;  // each replica's latest, and then its lowest
  at::Tensor best_;
  at::Tensor remote_;
};

}  // namespace pqqa
