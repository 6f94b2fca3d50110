#include "pqqa/core/autograd/autograd_source.hpp"

#include <ATen/ops/empty.h>

#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/optim/kernels/transpose.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

class AutogradSource final : public EnergySource {
 public:
  AutogradSource(const ReplicaSetup& setup, const Landscape& landscape)
      : landscape_(landscape),
        domain_(setup.domain),
        replicas_(setup.replicas),
        shape_{setup.replicas, domain_.cells()},
        unit_(static_cast<float>(1 / setup.rule.scale)) {
    for (const Block& block : domain_.blocks()) layouts_.emplace_back(block, setup);
    if (layouts_.size() == 1 && !domain_.is_binary()) {
      shape_ = {setup.replicas, domain_.variables(), domain_.planes()};
    }
  }

  void evaluate_at(Point point, double progress) override {
    slope_ = landscape_.slope(as_tensor(point), progress);
  }

  bool latest_energies(std::span<double> per_replica) const override {
    copy_merits(slope_.merits, per_replica);
    return true;
  }

  void gradient(std::size_t block, std::int64_t chunk, float* out) const override {
    const RowLayout& layout = layouts_[block];
    const std::size_t rows = layout.last(chunk) - layout.first(chunk);
    for (int plane = 0; plane < layout.planes; ++plane, out += layout.chunk_stride) {
      copy_matrix(view<const float>(slope_.gradient, block, chunk, plane), {out, layout.width, 1},
                  rows, replicas_);
#pragma omp simd
      for (std::size_t cell = 0; cell < rows * layout.width; ++cell) out[cell] *= unit_;
      for (std::size_t row = 0; row < rows && replicas_ < layout.width; ++row) {
        std::fill(out + row * layout.width + replicas_, out + (row + 1) * layout.width, 0);
      }
    }
  }

  void energies(Point point, std::span<double> per_replica) override {
    copy_merits(landscape_.merits(as_tensor(point)), per_replica);
  }

 private:
  static void copy_merits(const at::Tensor& merits, std::span<double> per_replica) {
    std::copy_n(merits.contiguous().data_ptr<double>(), per_replica.size(), per_replica.begin());
  }

  /// One chunk and plane of a contiguous tensor of cells, as variables by replicas.
  template <typename Value>
  [[nodiscard]] Strided<Value> view(const at::Tensor& tensor, std::size_t block, std::int64_t chunk,
                                    int plane) const {
    const auto planes = static_cast<std::size_t>(layouts_[block].planes);
    const std::size_t first =
        domain_.blocks()[block].first_cell + layouts_[block].first(chunk) * planes + plane;
    return {tensor.data_ptr<float>() + first, planes, static_cast<std::size_t>(domain_.cells())};
  }

  [[nodiscard]] at::Tensor as_tensor(Point point) const {
    at::Tensor x = at::empty(shape_, at::kFloat);
    for (std::size_t block = 0; block < layouts_.size(); ++block) {
      const RowLayout& layout = layouts_[block];
      parallel_for(layout.chunks, layout.threads, [&](std::int64_t chunk, int /*worker*/) {
        const float* rows = point[block] + layout.first(chunk) * layout.width;
        for (int plane = 0; plane < layout.planes; ++plane, rows += layout.stride) {
          copy_matrix({rows, layout.width, 1}, view<float>(x, block, chunk, plane),
                      layout.last(chunk) - layout.first(chunk), replicas_);
        }
      });
    }
    return x;
  }

  const Landscape& landscape_;
  Domain domain_;
  std::vector<RowLayout> layouts_;
  std::size_t replicas_;
  std::vector<std::int64_t> shape_;
  float unit_;
  Landscape::Slope slope_;
};

}  // namespace

std::unique_ptr<EnergySource> make_autograd_source(const ReplicaSetup& setup,
                                                   const Landscape& landscape) {
  return std::make_unique<AutogradSource>(setup, landscape);
}

}  // namespace pqqa
