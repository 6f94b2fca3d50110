#pragma once

#include <bit>
#include <cstdint>

#include "pqqa/optim/adjacency.hpp"
#include "pqqa/optim/support/buffer.hpp"

namespace pqqa {

/// Lists the variables whose bits differ in strips [first, last), and returns the end of the list.
/// `out` needs room for one more than their number.
inline Node* list_flips(const std::uint64_t* before, const std::uint64_t* after, std::size_t first,
                        std::size_t last, Node* out) {
  // A strip seldom has more than two flips; listing those without a branch spares the
  // mispredictions that would otherwise cost as much as the update.
  for (std::size_t strip = first; strip < last; ++strip) {
    std::uint64_t changed = before[strip] ^ after[strip];
    const auto list_one = [&] {
      constexpr std::uint64_t kTopBit = std::uint64_t{1} << 63;
      *out = static_cast<Node>(strip * kStrip + std::countr_zero(changed | kTopBit));
      out += changed != 0 ? 1 : 0;
      changed &= changed - 1;
    };
    do {
      list_one();
      list_one();
      list_one();
    } while (changed != 0);
  }
  return out;
}

inline std::int32_t bit_at(const Buffer<std::uint64_t>& bits, Node variable) {
  const auto index = static_cast<std::size_t>(variable);
  return static_cast<std::int32_t>(bits[index / kStrip] >> (index % kStrip) & 1);
}

/// 1 for a variable that has just been set, and -1 for one that has been cleared.
inline float sign_at(const Buffer<std::uint64_t>& bits, Node variable) {
  return static_cast<float>(2 * bit_at(bits, variable) - 1);
}

}  // namespace pqqa
