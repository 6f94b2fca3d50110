#pragma once

#include <vector>

#include "pqqa/core/engines/energy_source.hpp"

namespace pqqa {

/// A source whose energy works on a contiguous tensor of cells, with the replicas first.
class TensorSource : public EnergySource {
 public:
  void gradient(std::size_t block, std::int64_t chunk, float* out) const final;

 protected:
  explicit TensorSource(const ReplicaSetup& setup);

  /// Copies the point into such a tensor.
  void write_cells(Point point, float* cells) const;
  /// Such a tensor, from the latest evaluate_at().
  [[nodiscard]] virtual const float* latest_gradient() const = 0;

 private:
  Domain domain_;
  std::vector<RowLayout> layouts_;
  std::size_t replicas_;
  float unit_;
};

}  // namespace pqqa
