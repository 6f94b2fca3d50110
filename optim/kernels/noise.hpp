#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/buffer.hpp"

namespace pqqa {

/// Counter-based standard normal noise at the price of two loads per vector.
///
/// A hash of (key, strip) picks a window in a shuffled table of normal quantiles and another in a
/// table of signs; the noise is their product. The signs cancel the correlation that neighbouring
/// entries of one table would have. Values lie within ±3.7.
class NoiseTable {
 public:
  struct Window {
    const float* normals;
    const float* signs;

    [[nodiscard]] PQQA_HOST_DEVICE float operator[](std::size_t cell) const {
      return normals[cell] * signs[cell];
    }
  };

  static const NoiseTable& instance();

  /// The noise of one strip of cells. `key` must be well mixed, as from derive_seed().
  [[nodiscard]] Window window(std::uint64_t key, std::uint64_t strip) const {
    return window_in({normals_.data(), signs_.data()}, key, strip);
  }

  /// The same, from copies of normals() and signs() on any device.
  PQQA_HOST_DEVICE static Window window_in(Window tables, std::uint64_t key, std::uint64_t strip) {
    const std::uint64_t hash = scramble(key + strip * kGoldenRatio);
    return {tables.normals + hash % kNormals, tables.signs + (hash >> 32) % kSigns};
  }

  [[nodiscard]] const auto& normals() const { return normals_; }
  [[nodiscard]] const auto& signs() const { return signs_; }

 private:
  static constexpr std::size_t kNormals = 4096;
  static constexpr std::size_t kSigns = 1024;

  NoiseTable();

  // Each table repeats its first strip at the end, so that every window is contiguous.
  std::array<float, kNormals + kStrip> normals_{};
  std::array<float, kSigns + kStrip> signs_{};
};

}  // namespace pqqa
