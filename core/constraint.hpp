#pragma once

#include <optional>
#include <string>
#include <utility>

#include "pqqa/core/variables.hpp"

namespace pqqa {

/// g(x) ≤ 0, with the penalty weight · Σ max(0, g).
inline Constraint at_most_zero(std::string name, Expression g, std::optional<double> weight = {}) {
  return {Constraint::Kind::at_most_zero, std::move(name), std::move(g), weight};
}

/// h(x) = 0, with the penalty weight · Σ h².
inline Constraint equal_to_zero(std::string name, Expression h, std::optional<double> weight = {}) {
  return {Constraint::Kind::equal_to_zero, std::move(name), std::move(h), weight};
}

/// The other side of a constraint: one number, or a tensor that broadcasts over one replica's
/// values.
struct Limit {
  Limit(double given) : number(given) {}
  Limit(at::Tensor given) : tensor(std::move(given)) {}

  double number = 0;
  at::Tensor tensor;
};

/// f(x) ≤ limit.
Constraint at_most(std::string name, Expression f, Limit limit, std::optional<double> weight = {});
/// f(x) ≥ limit.
Constraint at_least(std::string name, Expression f, Limit limit, std::optional<double> weight = {});
/// f(x) = value.
Constraint equal_to(std::string name, Expression f, Limit value, std::optional<double> weight = {});

}  // namespace pqqa
