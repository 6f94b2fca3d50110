#pragma once

#include <cstdint>
#include <vector>

#include "pqqa/core/solve.hpp"

namespace pqqa {

/// Instances that share a shape and one energy function, as a single problem.
class Stack final : public Problem {
 public:
  /// `domain` is that of one instance. Throws InputError.
  Stack(std::int64_t instances, const Domain& domain, Energy energy, Preset preset);

  [[nodiscard]] std::vector<double> instance_energies(const Labels& labels) const;

  [[nodiscard]] Domain domain() const override { return domain_; }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] bool separable() const override { return true; }
  void merge(Labels& labels, const Labels& other) const override;

 private:
  /// [replicas, instances]
  [[nodiscard]] at::Tensor energies(const at::Tensor& x) const;

  std::int64_t instances_;
  Node size_;  // of one instance
  Domain domain_;
  Energy energy_;
  at::Tensor units_;  // per instance, so that one range of γ suits them all
};

}  // namespace pqqa
