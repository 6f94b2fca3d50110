#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "pqqa/core/formula/tape.hpp"
#include "pqqa/core/record/array.hpp"

namespace pqqa::record {

using compiled::Value;
using Values = std::vector<Value>;

/// For each storage that depends on the variables, the Value of each of its numbers. Since they
/// follow the storage, views need no recording, and a write through one reaches all others.
class Shadows {
 public:
  /// The tape, which must outlive this object, sets the limit on their size.
  explicit Shadows(const compiled::Tape& tape) : tape_(tape) {}

  [[nodiscard]] bool covers(const Array& tensor) const;

  /// In row-major order. A tensor without a shadow gives its numbers.
  [[nodiscard]] Values read(const Array& tensor) const;
  void write(const Array& tensor, const Values& values);

  /// Gives the tensor's storage a shadow of its present numbers, unless it has one.
  void cover(const Array& tensor);
  /// For a result that depends on the variables in a way that is not known. Reading it throws.
  void spoil(const Array& tensor);

 private:
  struct Shadow {
    std::function<bool()> is_freed;
    Values values;
    bool spoilt = false;
  };

  Shadow& make(const Storage& storage);

  const compiled::Tape& tape_;
  std::unordered_map<const void*, Shadow> shadows_;
  std::size_t held_ = 0;
  std::size_t next_sweep_ = 0;
};

}  // namespace pqqa::record
