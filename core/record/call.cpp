#include "pqqa/core/record/call.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pqqa::record {

const Argument& Call::operator[](std::string_view name) const {
  static const Argument none;
  for (const Argument& argument : operation.arguments) {
    if (argument.name == name) return argument;
  }
  return none;
}

const Array& Call::tensor(std::string_view name) const {
  const auto* array = (*this)[name].as<Array>();
  if (array == nullptr) refuse();
  return *array;
}

double Call::number(std::string_view name, double otherwise) const {
  const Argument& argument = (*this)[name];
  if (argument.is_none()) return otherwise;
  if (argument.as<double>() == nullptr) refuse();
  return *argument.as<double>();
}

std::string_view Call::word(std::string_view name, std::string_view otherwise) const {
  const auto* text = (*this)[name].as<std::string>();
  return text != nullptr ? *text : otherwise;
}

Sizes Call::integers(std::string_view name) const {
  const Argument& argument = (*this)[name];
  if (const auto* one = argument.as<double>()) return {static_cast<std::int64_t>(*one)};
  return argument.as<Sizes>() != nullptr ? *argument.as<Sizes>() : Sizes();
}

Values Call::broadcast(std::string_view name) const {
  const Argument& argument = (*this)[name];
  if (argument.is_none()) return {};
  if (const auto* array = argument.as<Array>()) return shadows.read(array->expand(result.sizes));
  return Values(result.numel(), number(name, 0));
}

void Call::require_fixed(std::string_view name) const {
  if (is_covered(shadows, (*this)[name]))
    throw compiled::Uncompilable("uses indices that depend on x");
}

void Call::refuse() const {
  throw compiled::Uncompilable(
      fmt::format("uses a form of {} that cannot be recorded", operation.name));
}

bool is_covered(const Shadows& shadows, const Argument& argument) {
  if (const auto* array = argument.as<Array>()) return shadows.covers(*array);
  const auto* list = argument.as<std::vector<Array>>();
  return list != nullptr &&
         std::ranges::any_of(*list, [&](const Array& item) { return shadows.covers(item); });
}

}  // namespace pqqa::record
