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

}  // namespace pqqa
