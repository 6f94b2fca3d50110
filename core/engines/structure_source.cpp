#include <utility>

#include "pqqa/core/engines/energy_source.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

class StructureSource final : public EnergySource {
 public:
  StructureSource(const ReplicaSetup& setup, Structure structure)
      : layout_(setup.domain.blocks().front(), setup),
        structure_(std::move(structure)),
        scale_(setup.rule.scale),
        bias_(static_cast<std::size_t>(layout_.planes) * layout_.variables),
        loads_(layout_.planes * layout_.width),
        scratch_(layout_.threads, Buffer<float>(layout_.planes * layout_.chunk_stride)),
        chunk_sums_(layout_.chunks * layout_.planes * layout_.width) {
    for (std::size_t i = 0; i < structure_.linear.size(); ++i) {
      bias_[i] = static_cast<float>(structure_.linear[i] / scale_);
    }
  }

  void evaluate_at(Point point, double /*progress*/) override {
    point_ = point.front();
    if (structure_.crowding == 0) return;
    sum_chunks([&](std::int64_t /*chunk*/, int /*worker*/) {},
               [&](int plane, Node variable, std::size_t /*offset*/, int /*worker*/, float* sums) {
                 const auto mass = static_cast<float>(structure_.mass(variable));
                 const float* values = row(plane, variable);
#pragma omp simd
                 for (std::size_t r = 0; r < layout_.width; ++r) sums[r] += mass * values[r];
               });
    for (std::size_t column = 0; column < loads_.size(); ++column) {
      loads_[column] = static_cast<float>(column_total(column));
    }
  }

  void gradient(std::size_t /*block*/, std::int64_t chunk, float* out) const override {
    for (int plane = 0; plane < layout_.planes; ++plane, out += layout_.chunk_stride) {
      const SparseProduct product{
          .pattern = structure_.pattern.get(),
          .weights = structure_.weights.empty() ? nullptr : structure_.weights.data(),
          .factor = structure_.coupling / scale_,
          .bias = bias(plane),
          .rows = row(plane, 0),
          .width = layout_.width};
      multiply_rows(product, layout_.first(chunk), layout_.last(chunk), out);
      if (structure_.crowding != 0) add_crowding(chunk, plane, out);
    }
  }

  /// A multilinear quadratic is half of Σ x (gradient + linear), plus its constant.
  void energies(Point point, std::span<double> per_replica) override {
    evaluate_at(point, 1);
    sum_chunks([&](std::int64_t chunk, int worker) { gradient(0, chunk, scratch_[worker].data()); },
               [&](int plane, Node variable, std::size_t offset, int worker, float* sums) {
                 const float* slopes = &scratch_[worker][plane * layout_.chunk_stride + offset];
                 const float* values = row(plane, variable);
                 const float linear = bias(plane)[variable];
#pragma omp simd
                 for (std::size_t r = 0; r < layout_.width; ++r) {
                   sums[r] += values[r] * (slopes[r] + linear);
                 }
               });
    for (std::size_t replica = 0; replica < per_replica.size(); ++replica) {
      double twice = 0;
      for (int plane = 0; plane < layout_.planes; ++plane) {
        twice += column_total(plane * layout_.width + replica);
      }
      per_replica[replica] = structure_.constant + twice / 2 * scale_;
    }
  }

 private:
  [[nodiscard]] const float* row(int plane, Node variable) const {
    return point_ + plane * layout_.stride + variable * layout_.width;
  }

  [[nodiscard]] const float* bias(int plane) const {
    return bias_.data() + static_cast<std::size_t>(plane) * layout_.variables;
  }

  void add_crowding(std::int64_t chunk, int plane, float* out) const {
    const float* loads = &loads_[plane * layout_.width];
    for (Node i = layout_.first(chunk); i < layout_.last(chunk); ++i, out += layout_.width) {
      const auto mass = static_cast<float>(structure_.mass(i));
      const auto pressure = static_cast<float>(structure_.crowding / scale_ * structure_.mass(i));
      const float* values = row(plane, i);
#pragma omp simd
      for (std::size_t r = 0; r < layout_.width; ++r) {
        out[r] += pressure * (loads[r] - mass * values[r]);
      }
    }
  }

  /// Sums over variables chunk by chunk, so that the rounding is the same on any thread count.
  template <typename Prepare, typename AddRow>
  void sum_chunks(const Prepare& prepare, const AddRow& add_row) {
    parallel_for(layout_.chunks, layout_.threads, [&](std::int64_t chunk, int worker) {
      prepare(chunk, worker);
      for (int plane = 0; plane < layout_.planes; ++plane) {
        float* sums = &chunk_sums_[(chunk * layout_.planes + plane) * layout_.width];
        std::fill_n(sums, layout_.width, 0);
        for (Node i = layout_.first(chunk); i < layout_.last(chunk); ++i) {
          add_row(plane, i, (i - layout_.first(chunk)) * layout_.width, worker, sums);
        }
      }
    });
  }

  [[nodiscard]] double column_total(std::size_t column) const {
    double total = 0;
    for (; column < chunk_sums_.size(); column += loads_.size()) total += chunk_sums_[column];
    return total;
  }

  RowLayout layout_;
  Structure structure_;
  double scale_;
  std::vector<float> bias_;
  std::vector<float> loads_;  // Σ mass x, per plane and replica
  std::vector<Buffer<float>> scratch_;
  std::vector<float> chunk_sums_;
  const float* point_ = nullptr;
};

}  // namespace

std::unique_ptr<EnergySource> make_structure_source(const ReplicaSetup& setup,
                                                    Structure structure) {
  return std::make_unique<StructureSource>(setup, std::move(structure));
}

}  // namespace pqqa
