#pragma once

#include <ATen/core/dispatch/Dispatcher.h>

#include <functional>
#include <map>
#include <string_view>

#include "pqqa/core/autograd/record/shadows.hpp"

namespace pqqa::record {

/// One LibTorch operation that has just run on something that depends on the variables. The
/// shadows are still as they were before it.
struct Call {
  compiled::Tape& tape;
  Shadows& shadows;
  const c10::OperatorHandle& operation;
  const std::vector<c10::IValue>& arguments;
  const at::Tensor& result;  // the first, if there are several

  /// By its name in the schema. It is None where this overload has no such argument.
  [[nodiscard]] const c10::IValue& operator[](std::string_view name) const;
  [[nodiscard]] at::Tensor tensor(std::string_view name) const { return (*this)[name].toTensor(); }
  [[nodiscard]] double number(std::string_view name, double otherwise) const;
  /// A tensor or a number, broadcast to the result's shape. None gives no values.
  [[nodiscard]] Values broadcast(std::string_view name) const;
  /// An argument that must not depend on the variables.
  [[nodiscard]] const c10::IValue& fixed(std::string_view name) const;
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
bool is_covered(const Shadows& shadows, const c10::IValue& argument);

}  // namespace pqqa::record
