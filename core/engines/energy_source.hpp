#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <numeric>
#include <span>

#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/optim/kernels/rows.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// Where the lockstep engine keeps a block's cells: plane after plane, with one row of replicas per
/// variable. Work is dealt out in chunks of variables that do not depend on the thread count.
struct RowLayout {
  RowLayout(const Block& block, const ReplicaSetup& setup)
      : variables(block.variables),
        planes(block.planes()),
        width(row_width(setup.replicas)),
        stride(plane_size(variables * width)),
        chunk_variables(
            static_cast<Node>(round_up(kChunkCells / width + 1, kStrip / std::gcd(width, kStrip)))),
        chunks((variables + std::int64_t{chunk_variables} - 1) / chunk_variables),
        chunk_stride(plane_size(chunk_variables * width)),
        threads(static_cast<int>(
            std::clamp<std::int64_t>(chunks * planes / kChunksPerThread, 1, setup.threads))) {}

  [[nodiscard]] Node first(std::int64_t chunk) const {
    return static_cast<Node>(chunk * chunk_variables);
  }
  [[nodiscard]] Node last(std::int64_t chunk) const {
    return static_cast<Node>(std::min<std::int64_t>((chunk + 1) * chunk_variables, variables));
  }

  static constexpr std::size_t kChunkCells = 700;  // a chunk's gradient stays in the first cache
  static constexpr std::int64_t kChunksPerThread = 3;

  Node variables;
  int planes;
  std::size_t width;
  std::size_t stride;
  Node chunk_variables;  // a whole number of strips
  std::int64_t chunks;
  std::size_t chunk_stride;  // between the planes of one chunk's gradient
  int threads;               // as many as the work can keep busy
};

/// The energy, as the lockstep engine asks for it. All arrays have the RowLayout.
class EnergySource {
 public:
  using Point = std::span<const float* const>;  // one array per block of the domain

  EnergySource() = default;
  virtual ~EnergySource() = default;
  EnergySource(const EnergySource&) = delete;
  EnergySource& operator=(const EnergySource&) = delete;

  /// Names the point that the following gradient() calls are about, and the step's progress.
  virtual void evaluate_at(Point point, double progress) = 0;

  /// The energies at that point, if they came with the gradient.
  virtual bool latest_energies(std::span<double> /*per_replica*/) const { return false; }

  /// Writes one chunk's gradient, in units of the rule's scale. Called from several threads.
  virtual void gradient(std::size_t block, std::int64_t chunk, float* out) const = 0;

  virtual void energies(Point point, std::span<double> per_replica) = 0;
};

/// The fused source: sparse products on the declared structure.
std::unique_ptr<EnergySource> make_structure_source(const ReplicaSetup& setup, Structure structure);

}  // namespace pqqa
