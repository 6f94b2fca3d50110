#include "pqqa/optim/kernels/rows.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "pqqa/optim/kernels/targets.hpp"
#include "pqqa/optim/support/buffer.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pqqa/optim/kernels/rows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pqqa::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::ScalableTag<float>;
using Vector = hn::Vec<Floats>;
constexpr Floats kFloats;
constexpr std::size_t kLanes = hn::MaxLanes(kFloats);

/// As many sums as stay in AVX2's sixteen registers.
constexpr std::size_t kWidestTile = 14;

float bias_of(const SparseProduct& product, Node node) {
  return product.bias != nullptr ? product.bias[node] : 0;
}

/// `kTile` vectors of one variable's product, starting at column `column`.
template <std::size_t kTile>
void multiply_tile(const SparseProduct& product, Node node, std::size_t column, float* out) {
  const Node* targets = product.pattern->targets.data();
  const std::int64_t begin = product.pattern->offsets[node];
  const std::int64_t end = product.pattern->offsets[node + 1];
  const float* rows = product.rows + column;
  std::array<Vector, kTile> sums;
  for (auto& sum : sums) sum = hn::Zero(kFloats);
  float factor = 1;
  if (product.weights == nullptr) {
    factor = static_cast<float>(product.factor);
    for (std::int64_t arc = begin; arc < end; ++arc) {
      const float* row = rows + targets[arc] * product.width;
      for (std::size_t v = 0; v < kTile; ++v) {
        sums[v] = hn::Add(sums[v], hn::LoadU(kFloats, row + v * kLanes));
      }
    }
  } else {
    for (std::int64_t arc = begin; arc < end; ++arc) {
      const float* row = rows + targets[arc] * product.width;
      const auto weight =
          hn::Set(kFloats, static_cast<float>(product.factor * product.weights[arc]));
      for (std::size_t v = 0; v < kTile; ++v) {
        sums[v] = hn::MulAdd(weight, hn::LoadU(kFloats, row + v * kLanes), sums[v]);
      }
    }
  }
  const Vector bias = hn::Set(kFloats, bias_of(product, node));
  for (std::size_t v = 0; v < kTile; ++v) {
    hn::StoreU(hn::MulAdd(sums[v], hn::Set(kFloats, factor), bias), kFloats,
               out + column + v * kLanes);
  }
}

template <std::size_t... kIndex>
constexpr auto tile_table(std::index_sequence<kIndex...> /*unused*/) {
  return std::array{multiply_tile<kIndex + 1>...};
}

/// One replica has nothing to fill a vector with; four sums at least overlap the additions.
float multiply_single(const SparseProduct& product, Node node) {
  const Node* targets = product.pattern->targets.data();
  std::int64_t arc = product.pattern->offsets[node];
  const std::int64_t end = product.pattern->offsets[node + 1];
  if (product.weights != nullptr) {
    double sum = 0;
    for (; arc < end; ++arc) sum += product.weights[arc] * product.rows[targets[arc]];
    return bias_of(product, node) + static_cast<float>(product.factor * sum);
  }
  std::array<float, 4> sums{};
  for (; arc + 4 <= end; arc += 4) {
    for (int k = 0; k < 4; ++k) sums[k] += product.rows[targets[arc + k]];
  }
  for (; arc < end; ++arc) sums[0] += product.rows[targets[arc]];
  const float sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  return bias_of(product, node) + static_cast<float>(product.factor) * sum;
}

HWY_INLINE float total(Vector lanes) { return hn::GetLane(hn::SumOfLanes(kFloats, lanes)); }

/// The vector at `column` of a row minus `shift`, with zeros beyond the last replica.
HWY_INLINE Vector shifted(const float* row, std::size_t column, std::size_t replicas, float shift) {
  const Vector values = hn::Sub(hn::LoadU(kFloats, row + column), hn::Set(kFloats, shift));
  if (column + kLanes <= replicas) return values;
  return hn::IfThenElseZero(hn::FirstN(kFloats, replicas - column), values);
}

}  // namespace

void sparse_rows(const SparseProduct& product, Node first, Node last, float* out) {
  if (product.width == 1) {
    for (Node node = first; node < last; ++node) *out++ = multiply_single(product, node);
    return;
  }
  static constexpr auto kTiles = tile_table(std::make_index_sequence<kWidestTile>());
  const std::size_t vectors = (product.width + kLanes - 1) / kLanes;
  // A last vector that overhangs its row is overwritten by the next row.
  for (Node node = first; node < last; ++node, out += product.width) {
    for (std::size_t done = 0; done < vectors; done += kWidestTile) {
      kTiles[std::min(kWidestTile, vectors - done) - 1](product, node, done * kLanes, out);
    }
  }
}

void diversity_rows(const float* rows, std::size_t count, std::size_t width, int replicas,
                    RemoteSpread remote, float weight, float* gradient) {
  const auto used = static_cast<std::size_t>(replicas);
  const float share = 1.0F / static_cast<float>(replicas);
  for (std::size_t i = 0; i < count; ++i, rows += width, gradient += width) {
    Vector sum = hn::Zero(kFloats);
    for (std::size_t at = 0; at < used; at += kLanes)
      sum = hn::Add(sum, shifted(rows, at, used, 0));
    const float mean = total(sum) * share;
    Vector squares = hn::Zero(kFloats);
    for (std::size_t at = 0; at < used; at += kLanes) {
      const Vector deviation = shifted(rows, at, used, mean);
      squares = hn::MulAdd(deviation, deviation, squares);
    }
    Spread spread{static_cast<float>(replicas), mean, total(squares)};
    if (remote.count > 0) spread.add({remote.count, remote.means[i], remote.squares[i]});
    const auto push = hn::Set(kFloats, -weight / spread.deviation());
    for (std::size_t at = 0; at < used; at += kLanes) {
      const Vector pushed =
          hn::MulAdd(shifted(rows, at, used, spread.mean), push, hn::LoadU(kFloats, gradient + at));
      hn::StoreU(pushed, kFloats, gradient + at);
    }
  }
}

}  // namespace pqqa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pqqa {

HWY_EXPORT(sparse_rows);
HWY_EXPORT(diversity_rows);

std::size_t row_width(int replicas) { return replicas <= 4 ? replicas : round_up(replicas, 8); }

void multiply_rows(const SparseProduct& product, Node first, Node last, float* out) {
  HWY_DYNAMIC_DISPATCH(sparse_rows)(product, first, last, out);
}

void add_diversity(const float* rows, std::size_t count, std::size_t width, int replicas,
                   RemoteSpread remote, float weight, float* gradient) {
  HWY_DYNAMIC_DISPATCH(diversity_rows)(rows, count, width, replicas, remote, weight, gradient);
}

}  // namespace pqqa
#endif
