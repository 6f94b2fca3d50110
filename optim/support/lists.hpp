#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace pqqa {

/// A list of items for each of a range of numbers.
template <typename Item>
class Lists {
 public:
  Lists() = default;
  /// Calls produce(put) twice, and it calls put(list, item) for each item.
  template <typename Produce>
  Lists(std::size_t lists, const Produce& produce) : starts_(lists + 2) {
    produce([&](std::size_t list, const Item& /*item*/) { ++starts_[list + 2]; });
    for (std::size_t list = 2; list < starts_.size(); ++list) starts_[list] += starts_[list - 1];
    items_.resize(starts_.back());
    produce([&](std::size_t list, const Item& item) { items_[starts_[list + 1]++] = item; });
  }

  [[nodiscard]] std::span<const Item> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }
  [[nodiscard]] bool empty() const { return items_.empty(); }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Item> items_;
};

}  // namespace pqqa
