#include "pqqa/core/engines/tensor_source.hpp"

#include "pqqa/optim/kernels/transpose.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

/// One plane of a tensor of cells, from a variable of a block on, as variables by replicas.
template <typename Number>
Strided<Number> plane_view(Number* tensor, const Domain& domain, std::size_t block, Node variable,
                           int plane) {
  const Block& own = domain.blocks()[block];
  const auto planes = static_cast<std::size_t>(own.planes());
  return {tensor + own.first_cell + variable * planes + plane, planes,
          static_cast<std::size_t>(domain.cells())};
}

}  // namespace

TensorSource::TensorSource(const ReplicaSetup& setup)
    : domain_(setup.domain),
      replicas_(setup.replicas),
      unit_(static_cast<float>(1 / setup.rule.scale)) {
  for (const Block& block : domain_.blocks()) layouts_.emplace_back(block, setup);
}

void TensorSource::gradient(std::size_t block, std::int64_t chunk, float* out) const {
  const RowLayout& layout = layouts_[block];
  const std::size_t rows = layout.last(chunk) - layout.first(chunk);
  for (int plane = 0; plane < layout.planes; ++plane, out += layout.chunk_stride) {
    copy_matrix(plane_view(latest_gradient(), domain_, block, layout.first(chunk), plane),
                {out, layout.width, 1}, rows, replicas_);
#pragma omp simd
    for (std::size_t cell = 0; cell < rows * layout.width; ++cell) out[cell] *= unit_;
    for (std::size_t row = 0; row < rows && replicas_ < layout.width; ++row) {
      std::fill(out + row * layout.width + replicas_, out + (row + 1) * layout.width, 0);
    }
  }
}

void TensorSource::write_cells(Point point, float* cells) const {
  for (std::size_t block = 0; block < layouts_.size(); ++block) {
    const RowLayout& layout = layouts_[block];
    parallel_for(layout.chunks, layout.threads, [&](std::int64_t chunk, int /*worker*/) {
      const float* rows = point[block] + layout.first(chunk) * layout.width;
      for (int plane = 0; plane < layout.planes; ++plane, rows += layout.stride) {
        copy_matrix({rows, layout.width, 1},
                    plane_view(cells, domain_, block, layout.first(chunk), plane),
                    layout.last(chunk) - layout.first(chunk), replicas_);
      }
    });
  }
}

}  // namespace pqqa
