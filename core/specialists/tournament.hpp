#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace pqqa {

/// Keys of 0 or more that change, of which the lowest is always at hand.
class Tournament {
 public:
  static constexpr float kAbsent = std::numeric_limits<float>::infinity();

  explicit Tournament(std::int32_t size)
      : leaves_(std::bit_ceil(static_cast<std::size_t>(size))), slots_(2 * leaves_) {}

  /// Of equal keys, the one with the lower `age` wins.
  void set(std::int32_t item, float key, std::uint32_t age) {
    std::size_t at = leaves_ + item;
    slots_[at] = {std::uint64_t{std::bit_cast<std::uint32_t>(key)} << 32 | age, item};
    for (; at > 1; at /= 2) {
      const Slot& winner = slots_[at ^ (slots_[at ^ 1].rank < slots_[at].rank ? 1 : 0)];
      if (winner.rank == slots_[at / 2].rank && winner.item == slots_[at / 2].item) break;
      slots_[at / 2] = winner;
    }
  }

  /// -1 if all are absent.
  [[nodiscard]] std::int32_t lowest() const {
    return slots_[1].rank >> 32 < std::bit_cast<std::uint32_t>(kAbsent) ? slots_[1].item : -1;
  }

 private:
  struct Slot {
    std::uint64_t rank = ~std::uint64_t{0};  // the bits of a float above 0 sort as it does
    std::int32_t item = -1;
  };

  std::size_t leaves_;
  std::vector<Slot> slots_;
};

}  // namespace pqqa
