#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "pqqa/core/record/array.hpp"

namespace pqqa::record {

struct Argument {
  /// Nothing stands for None, and for what no rule reads. Truth values are numbers too.
  using Content =
      std::variant<std::monostate, double, std::string, Sizes, Array, std::vector<Array>>;

  std::string_view name;  // in the operation's schema
  Content content;
  bool is_written = false;

  template <typename Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&content);
  }
  [[nodiscard]] bool is_none() const { return as<std::monostate>() != nullptr; }
};

/// One call of an ATen operation that is about to run, in LibTorch or in Python's torch.
class Operation {
 public:
  /// By an argument's name, the serial number of its first element.
  using Serials = std::map<std::string_view, std::int64_t>;

  struct Selection {
    Sizes shape;
    Sizes places;
  };

  virtual ~Operation() = default;

  // The recorder calls exactly one of these two. They return the tensors among the results.

  virtual std::vector<Array> run() = 0;
  /// Runs it so that the recorder also sees the operations that it is made of.
  virtual std::vector<Array> run_watched() = 0;

  // These come after run(), give a result in row-major order, and may throw Uncompilable.

  /// Runs it again, with consecutive numbers in place of the named tensors, lists or numbers.
  [[nodiscard]] virtual Sizes replay(const Serials& serials) const = 0;
  /// Which elements of `self` another operation would read with this one's `dim` and `index`, or
  /// `indices`. That is "index_select", "gather" or "index".
  [[nodiscard]] virtual Selection places_read_by(std::string_view reader) const = 0;

  std::string_view name;  // such as "aten::add_"
  std::vector<Argument> arguments;
  bool is_composite = false;  // whether it does nothing but call others
};

}  // namespace pqqa::record
