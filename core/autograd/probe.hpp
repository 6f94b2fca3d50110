#pragma once

#include <optional>

#include "pqqa/core/control.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa {

/// The structure of a quadratic energy, read off its gradients and checked at random states; or
/// nothing, if the control stops first.
/// Throws OptionError, for the option `engine`, if the problem has no such form.
std::optional<Structure> probe_structure(const Problem& problem, Control& control);

}  // namespace pqqa
