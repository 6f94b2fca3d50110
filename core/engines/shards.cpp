#include "pqqa/core/engines/shards.hpp"

#include <algorithm>
#include <cstring>

#include "pqqa/optim/kernels/flips.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {

Shards::Shards(const FieldTable& table, int count)
    : table_(table), strips_(round_up(table.pattern().nodes(), kStrip) / kStrip), shards_(count) {
  const Adjacency& pattern = table.pattern();
  for (Shard& shard : shards_) {
    shard.room.resize((strips_ / count + 2) * kStrip);
    shard.parcels.resize(count);
  }
  bounds_.resize(std::int64_t{pattern.nodes()} * count + 1, pattern.arcs());
  parallel_for(pattern.nodes(), count, [&](std::int64_t i, int /*worker*/) {
    const auto row = pattern.row(static_cast<Node>(i));
    for (int shard = 0; shard < count; ++shard) {
      const auto first = static_cast<Node>(first_strip(shard) * kStrip);
      bounds_[i * count + shard] =
          pattern.offsets[i] + (std::ranges::lower_bound(row, first) - row.begin());
    }
  });
}

void Shards::pack(std::int64_t begin, std::int64_t end, float sign, Parcel& parcel) const {
  // Pieces differ in length. Copying more than is needed spares the mispredicted loop ends.
  constexpr std::int64_t kStride = 16;
  const Adjacency& pattern = table_.pattern();
  if (const std::size_t needed = parcel.size + (end - begin) + kStride;
      needed > parcel.targets.size()) {
    parcel.targets.resize(2 * needed);
    parcel.amounts.resize(2 * needed);
  }
  Node* targets = &parcel.targets[parcel.size];
  float* amounts = &parcel.amounts[parcel.size];
  parcel.size += end - begin;
  if (table_.couplings().empty() && end + kStride <= pattern.arcs()) {
    const float amount = sign * table_.uniform_coupling();
    for (auto arc = begin; arc < end; arc += kStride, targets += kStride, amounts += kStride) {
      std::memcpy(targets, &pattern.targets[arc], kStride * sizeof(Node));
#pragma omp simd
      for (std::int64_t lane = 0; lane < kStride; ++lane) amounts[lane] = amount;
    }
    return;
  }
  for (auto arc = begin; arc < end; ++arc) {
    *targets++ = pattern.targets[arc];
    *amounts++ =
        sign * (table_.couplings().empty() ? table_.uniform_coupling() : table_.couplings()[arc]);
  }
}

void Shards::post(Shard& shard, const Buffer<std::uint64_t>& bits) const {
  constexpr std::int64_t kArcsPerWave = 1 << 15;  // so that the parcels stay in the cache
  constexpr std::size_t kLookAhead = 8;
  const auto bounds = [&](std::size_t at) { return &bounds_[shard.flips[at] * shards_.size()]; };
  for (Parcel& parcel : shard.parcels) parcel.size = 0;
  for (std::int64_t arcs = 0; shard.posted < shard.flips.size() && arcs < kArcsPerWave;
       ++shard.posted) {
    if (shard.posted + 2 * kLookAhead < shard.flips.size()) {
      __builtin_prefetch(bounds(shard.posted + 2 * kLookAhead));
      const std::int64_t* soon = bounds(shard.posted + kLookAhead);
      constexpr std::int64_t kPerLine = kCacheLine / sizeof(Node);
      const Node* targets = table_.pattern().targets.data();
      for (auto arc = soon[0]; arc < soon[count()]; arc += kPerLine)
        __builtin_prefetch(targets + arc);
      __builtin_prefetch(targets + soon[count()]);
    }
    const std::int64_t* own = bounds(shard.posted);
    const float sign = sign_at(bits, shard.flips[shard.posted]);
    for (int to = 0; to < count(); ++to) pack(own[to], own[to + 1], sign, shard.parcels[to]);
    arcs += own[count()] - own[0];
  }
}

double Shards::flip(const Buffer<std::uint64_t>& bits, float* fields) {
  const auto for_each_shard = [&](const auto& body) {
    parallel_for(count(), count(),
                 [&](std::int64_t index, int /*worker*/) { body(shards_[index], index); });
  };
  const auto pull = [&](const Shard& shard) {
    double sum = 0;
    for (const Node flip : shard.flips) sum += sign_at(bits, flip) * fields[flip];
    return sum;
  };
  for (Shard& shard : shards_) shard.posted = 0;
  for (bool first = true, last = false; !last; first = false) {
    for_each_shard([&](Shard& shard, std::int64_t /*index*/) {
      if (first) shard.pull = pull(shard);
      post(shard, bits);
    });
    last = std::ranges::all_of(
        shards_, [](const Shard& shard) { return shard.posted == shard.flips.size(); });
    for_each_shard([&](Shard& shard, std::int64_t index) {
      for (const Shard& sender : shards_) {
        const Parcel& parcel = sender.parcels[index];
        for (std::size_t at = 0; at < parcel.size; ++at)
          fields[parcel.targets[at]] += parcel.amounts[at];
      }
      if (last) shard.pull += pull(shard);
    });
  }
  // Flips made at once change a quadratic energy by the mean of their fields before and after.
  double twice = 0;
  for (const Shard& shard : shards_) twice += shard.pull;
  return twice / 2;
}

}  // namespace pqqa
