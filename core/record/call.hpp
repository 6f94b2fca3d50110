#pragma once

#include <functional>
#include <map>
#include <string_view>

#include "pqqa/core/record/operation.hpp"
#include "pqqa/core/record/shadows.hpp"

namespace pqqa::record {

/// An operation that has just run on something that depends on the variables. The shadows are
/// still as they were before it.
struct Call {
  compiled::Tape& tape;
  Shadows& shadows;
  const Operation& operation;
  const Array& result;  // the first, if there are several

  /// By its name in the schema. It is None where this overload has no such argument.
  [[nodiscard]] const Argument& operator[](std::string_view name) const;
  [[nodiscard]] const Array& tensor(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name, double otherwise) const;
  [[nodiscard]] std::string_view word(std::string_view name, std::string_view otherwise) const;
  /// A list of whole numbers, or a single one. None gives none.
  [[nodiscard]] Sizes integers(std::string_view name) const;
  /// A tensor or a number, broadcast to the result's shape. None gives no values.
  [[nodiscard]] Values broadcast(std::string_view name) const;
  /// Throws if the argument depends on the variables.
  void require_fixed(std::string_view name) const;
  [[noreturn]] void refuse() const;
};

/// Gives the result's values, in row-major order.
using Rule = std::function<Values(const Call&)>;
/// By the operation's name, without "aten::" and without the "_" of its in-place form.
using Rules = std::map<std::string, Rule, std::less<>>;

void add_elementwise_rules(Rules& rules);
void add_reduction_rules(Rules& rules);
void add_product_rules(Rules& rules);
void add_movement_rules(Rules& rules);

/// Whether the argument holds a tensor with a shadow.
bool is_covered(const Shadows& shadows, const Argument& argument);

}  // namespace pqqa::record
