#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "pqqa/optim/host_device.hpp"

namespace pqqa {

inline constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

/// SplitMix64's finaliser: a bijection in which every input bit reaches every output bit.
PQQA_HOST_DEVICE constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/// The seed of an independent stream, as a pure function of a parent seed and a counter.
constexpr std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t counter) {
  return scramble(scramble(seed) + (counter + 1) * kGoldenRatio);
}

/// A small generator whose draws, unlike <random>'s distributions, are the same everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

  std::uint64_t bits() { return scramble(state_ += kGoldenRatio); }

  /// Uniform in [0, bound), for a positive bound.
  template <typename Integer>
  Integer below(Integer bound) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<Integer>((static_cast<Wide>(bits()) * static_cast<Wide>(bound)) >> 64);
  }

  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    // In a long array each swap misses the cache; a copy of the generator sees them coming.
    constexpr std::size_t kLookAhead = 24;
    Random ahead = *this;
    ahead.state_ += kLookAhead * kGoldenRatio;
    for (auto left = items.size(); left > 1; --left) {
      if (left > kLookAhead) __builtin_prefetch(&items[ahead.below(left - kLookAhead)]);
      std::swap(items[left - 1], items[below(left)]);
    }
  }

  /// 0 to count - 1 in random order.
  std::vector<std::int32_t> permutation(std::int32_t count) {
    std::vector<std::int32_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    shuffle(order);
    return order;
  }

  template <typename Archive>
  void transfer(Archive& archive) {
    archive(state_);
  }

 private:
  std::uint64_t state_;
};

}  // namespace pqqa
