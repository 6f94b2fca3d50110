#pragma once

#include <span>
#include <vector>

#include "pqqa/core/engines/field_table.hpp"

namespace pqqa {

/// Lets several threads patch the fields of one binary replica. Each owns a shard, a range of whole
/// strips of variables. It reads the rows of its own flips and posts their pieces to the shards
/// they point into, so no row is fetched twice and no field has two writers.
class Shards {
 public:
  /// The table must outlive this object.
  Shards(const FieldTable& table, int count);

  [[nodiscard]] int count() const { return static_cast<int>(shards_.size()); }
  [[nodiscard]] std::size_t first_strip(std::int64_t shard) const {
    return strips_ * shard / count();
  }

  /// Room for the list of a shard's flips, and where to note that list.
  Node* room(std::int64_t shard) { return shards_[shard].room.data(); }
  void set_flips(std::int64_t shard, const Node* end) { shards_[shard].flips = {room(shard), end}; }

  /// Applies the flips, whose new values are `bits`. Returns the change of the energy.
  double flip(const Buffer<std::uint64_t>& bits, float* fields);

 private:
  struct alignas(kCacheLine) Parcel {
    std::vector<Node> targets;
    std::vector<float> amounts;
    std::size_t size = 0;
  };

  struct alignas(kCacheLine) Shard {
    Buffer<Node> room;
    std::span<const Node> flips;
    std::size_t posted = 0;
    double pull = 0;              // Σ sign × field over the flips
    std::vector<Parcel> parcels;  // to each shard
  };

  void post(Shard& shard, const Buffer<std::uint64_t>& bits) const;
  void pack(std::int64_t begin, std::int64_t end, float sign, Parcel& parcel) const;

  const FieldTable& table_;
  std::size_t strips_;
  std::vector<Shard> shards_;
  std::vector<std::int64_t> bounds_;  // per variable and shard, the first arc into that shard
};

}  // namespace pqqa
