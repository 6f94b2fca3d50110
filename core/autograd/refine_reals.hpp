#pragma once

#include <vector>

#include "pqqa/core/effort.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa {

/// Each row with its reals moved to a nearby minimum within the constraints, and its other labels
/// as they were. All rows are solved at once, by an augmented Lagrangian method.
std::vector<Labels> refine_reals(const Problem& problem, const std::vector<Labels>& rows,
                                 Effort& effort);

}  // namespace pqqa
