#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace pqqa::record {

using Sizes = std::vector<std::int64_t>;

/// The Python package numbers these in the same order.
enum class Type {
  boolean,
  uint8,
  int8,
  int16,
  int32,
  int64,
  float16,
  bfloat16,
  float32,
  float64,
  other
};

/// A number of a sparse tensor, at the place that it would have in a dense one.
struct Entry {
  std::int64_t place;
  double weight;
};

/// The memory behind a tensor, as a front end shows it. It stays alive as long as this does.
class Storage {
 public:
  virtual ~Storage() = default;

  /// Gives a function that tells whether the memory has been freed. While that function lives, no
  /// other memory gets the same identity.
  [[nodiscard]] virtual std::function<bool()> watch() const = 0;
  /// For a sparse tensor, by ascending place.
  [[nodiscard]] virtual std::vector<Entry> entries() const = 0;

  [[nodiscard]] bool is_sparse() const { return identity == nullptr; }
  [[nodiscard]] bool is_floating() const { return type >= Type::float16; }

  const void* identity = nullptr;  // shared by all views
  const void* data = nullptr;
  std::int64_t size = 0;    // in elements
  Type type = Type::other;  // also for any tensor that is not on the CPU
};

/// A tensor, without any library's types: a strided view of a storage.
struct Array {
  /// In row-major order.
  static Array contiguous(Sizes shape, std::shared_ptr<const Storage> memory = nullptr);

  [[nodiscard]] std::int64_t dim() const { return std::ssize(sizes); }
  [[nodiscard]] std::int64_t size(std::int64_t axis) const { return sizes[axis]; }
  [[nodiscard]] std::int64_t numel() const;
  [[nodiscard]] Type type() const { return storage->type; }

  // Views, as LibTorch has them. `expand` throws Uncompilable for a shape that does not fit.
  [[nodiscard]] Array expand(const Sizes& shape) const;
  [[nodiscard]] Array permute(const Sizes& order) const;
  [[nodiscard]] Array unsqueeze(std::int64_t axis) const;
  /// At one index of the first axis.
  [[nodiscard]] Array select(std::int64_t index) const;

  /// In row-major order. Throws Uncompilable for Type::other.
  [[nodiscard]] std::vector<double> numbers() const;

  /// Calls visit(place in the storage) for each element, in row-major order.
  template <typename Visit>
  void for_each_place(const Visit& visit) const {
    if (numel() == 0) return;
    Sizes index(sizes.size());
    for (std::int64_t place = offset;;) {
      visit(place);
      std::int64_t axis = dim() - 1;
      for (; axis >= 0 && ++index[axis] == sizes[axis]; --axis) {
        place -= (sizes[axis] - 1) * strides[axis];
        index[axis] = 0;
      }
      if (axis < 0) return;
      place += strides[axis];
    }
  }

  std::shared_ptr<const Storage> storage;
  Sizes sizes;
  Sizes strides;
  std::int64_t offset = 0;
};

/// The shape that both broadcast to.
Sizes common_shape(const Sizes& first, const Sizes& second);

}  // namespace pqqa::record
