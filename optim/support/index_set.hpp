#pragma once

#include <cstdint>
#include <vector>

namespace pqqa {

/// A set of numbers below a limit, with constant-time insertion, removal and access by position.
class IndexSet {
 public:
  explicit IndexSet(std::int32_t limit) : position_(limit, -1) {}

  [[nodiscard]] const std::vector<std::int32_t>& items() const { return items_; }
  [[nodiscard]] std::int32_t size() const { return static_cast<std::int32_t>(items_.size()); }
  [[nodiscard]] bool contains(std::int32_t item) const { return position_[item] >= 0; }

  void assign(std::int32_t item, bool member) {
    if (member == contains(item)) return;
    if (member) {
      position_[item] = size();
      items_.push_back(item);
    } else {
      position_[items_.back()] = position_[item];
      items_[position_[item]] = items_.back();
      items_.pop_back();
      position_[item] = -1;
    }
  }

  template <typename Archive>
  void transfer(Archive& archive) {
    archive.fixed(position_);
    archive(items_);
  }

 private:
  std::vector<std::int32_t> items_;
  std::vector<std::int32_t> position_;
};

}  // namespace pqqa
