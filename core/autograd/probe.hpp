#pragma once

#include "pqqa/core/problem.hpp"

namespace pqqa {

/// The structure of a quadratic energy, read off its gradients and checked at random states.
/// Throws OptionError, for the option `engine`, if the problem has no such form.
Structure probe_structure(const Problem& problem);

}  // namespace pqqa
