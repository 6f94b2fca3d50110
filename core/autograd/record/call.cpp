#include "pqqa/core/autograd/record/call.hpp"

#include <algorithm>

namespace pqqa::record {

const c10::IValue& Call::operator[](std::string_view name) const {
  static const c10::IValue none;
  const std::vector<c10::Argument>& declared = operation.schema().arguments();
  for (std::size_t index = 0; index < declared.size(); ++index) {
    if (declared[index].name() == name) return arguments[index];
  }
  return none;
}

double Call::number(std::string_view name, double otherwise) const {
  const c10::IValue& argument = (*this)[name];
  return argument.isNone() ? otherwise : argument.toScalar().toDouble();
}

Values Call::broadcast(std::string_view name) const {
  const c10::IValue& argument = (*this)[name];
  if (argument.isNone()) return {};
  if (!argument.isTensor()) return Values(result.numel(), argument.toScalar().toDouble());
  const at::Tensor& own = argument.toTensor();
  return own.defined() ? shadows.read(own.expand(result.sizes())) : Values();
}

const c10::IValue& Call::fixed(std::string_view name) const {
  if (is_covered(shadows, (*this)[name]))
    throw compiled::Uncompilable("uses indices that depend on x");
  return (*this)[name];
}

void Call::refuse() const {
  throw compiled::Uncompilable("uses a form of " + operation.schema().name() +
                               " that cannot be recorded");
}

bool is_covered(const Shadows& shadows, const c10::IValue& argument) {
  if (argument.isTensor()) return shadows.covers(argument.toTensor());
  return argument.isList() &&
         std::ranges::any_of(argument.toListRef(),
                             [&](const c10::IValue& item) { return is_covered(shadows, item); });
}

}  // namespace pqqa::record
