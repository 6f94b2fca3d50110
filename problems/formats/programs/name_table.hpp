#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "pqqa/optim/adjacency.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa::formats {

/// Numbers by name. A large model looks a name up for each of its terms, so a short one is kept
/// within its slot, and costs a single miss of the cache. The names must outlive the table.
class NameTable {
 public:
  [[nodiscard]] std::optional<Node> find(std::string_view name) const {
    const Slot& slot = slots_[place_of(name, key_of(name))];
    return slot.key != 0 ? std::optional(slot.number) : std::nullopt;
  }

  /// The name's number, which is `number` if it is new, and whether it is.
  std::pair<Node, bool> add(std::string_view name, Node number) {
    if (2 * names_.size() >= slots_.size()) grow();
    const std::uint64_t key = key_of(name);
    Slot& slot = slots_[place_of(name, key)];
    if (slot.key != 0) return {slot.number, false};
    slot = {key, number, static_cast<std::uint32_t>(names_.size())};
    names_.push_back(name);
    return {number, true};
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    Node number = 0;
    std::uint32_t name = 0;
  };
  static constexpr std::uint64_t kIsHash = std::uint64_t{1} << 63;

  /// Never 0: a short name behind a 1, or a hash.
  static std::uint64_t key_of(std::string_view name) {
    if (name.size() >= sizeof(std::uint64_t)) return std::hash<std::string_view>()(name) | kIsHash;
    std::uint64_t key = 1;
    for (const char byte : name) key = key << 8 | static_cast<std::uint8_t>(byte);
    return key;
  }

  /// The name's slot, or the empty one that it would get.
  [[nodiscard]] std::size_t place_of(std::string_view name, std::uint64_t key) const {
    for (std::size_t place = scramble(key);; ++place) {
      const Slot& slot = slots_[place &= slots_.size() - 1];
      if (slot.key == 0 || (slot.key == key && (key < kIsHash || names_[slot.name] == name)))
        return place;
    }
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.key != 0) slots_[place_of(names_[slot.name], slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::vector<std::string_view> names_;
};

}  // namespace pqqa::formats
