#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "pqqa/optim/error.hpp"

namespace pqqa {

static_assert(std::endian::native == std::endian::little, "archives are little-endian");

/// Writes values to bytes or reads them back. A type lists its fields once, in a `transfer`
/// method, so that the two directions cannot drift apart.
class Archive {
 public:
  /// An empty archive to write to.
  Archive() = default;
  /// An archive to read; `bytes` must outlive it.
  explicit Archive(std::string_view bytes) : unread_(bytes), reading_(true) {}

  [[nodiscard]] const std::string& bytes() const { return written_; }
  [[nodiscard]] bool reading() const { return reading_; }

  /// Of the format, for a type whose fields have changed. Unless set, it is the latest.
  [[nodiscard]] int version() const { return version_; }
  void set_version(int version) { version_ = version; }

  template <typename... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

  /// Items of a known number, each of which is just its bytes.
  template <typename Item, std::size_t kSize>
  void plain(std::span<Item, kSize> items) {
    copy(items.data(), items.size_bytes());
  }

  /// Arrays of any length whose items are just their bytes.
  template <typename... Items>
  void raw(std::vector<Items>&... arrays) {
    (transfer_sequence</*kIsRaw=*/true>(arrays), ...);
  }

  /// For an array whose length the reader knows already: any other length is refused.
  template <typename Array>
  void fixed(Array& array) {
    const auto size = array.size();
    transfer(array);
    if (array.size() != size) throw InputError("its arrays do not fit this run");
  }

 private:
  void copy(void* data, std::size_t size) {
    if (size == 0) return;
    if (!reading_) {
      written_.append(static_cast<const char*>(data), size);
      return;
    }
    require_left(size);
    std::memcpy(data, unread_.data(), size);
    unread_.remove_prefix(size);
  }

  void require_left(std::uint64_t size) const {
    if (reading_ && size > unread_.size()) throw InputError("it ends too early");
  }

  template <typename Value>
  void transfer(Value& value) {
    if constexpr (std::is_arithmetic_v<Value> || std::is_enum_v<Value>) {
      copy(&value, sizeof(value));
    } else if constexpr (requires { value.transfer(*this); }) {
      value.transfer(*this);
    } else {
      transfer_sequence(value);
    }
  }

  template <typename Value>
  void transfer(std::optional<Value>& value) {
    bool present = value.has_value();
    transfer(present);
    if (!present) return value.reset();
    if (!value) value.emplace();
    transfer(*value);
  }

  template <bool kIsRaw = false, typename Sequence>
  void transfer_sequence(Sequence& sequence) {
    std::uint64_t size = sequence.size();
    transfer(size);
    require_left(size);
    sequence.resize(size);
    if constexpr (kIsRaw || std::is_arithmetic_v<typename Sequence::value_type>) {
      copy(sequence.data(), size * sizeof(typename Sequence::value_type));
    } else {
      for (auto& item : sequence) transfer(item);
    }
  }

  std::string written_;
  std::string_view unread_;
  bool reading_ = false;
  int version_ = std::numeric_limits<int>::max();
};

}  // namespace pqqa
