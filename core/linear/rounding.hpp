#pragma once

#include <span>
#include <vector>

#include "pqqa/core/linear/box.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa::linear {

/// Fixes column after column as near to its target as the rows still allow, the surest first.
/// Where a column has no value that they allow, it goes on all the same, so some rows may be off.
std::vector<double> round_with_propagation(const Program& program, std::span<const double> targets,
                                           Random& random, std::int64_t& work);

/// The same towards each column's cheap end, with the dearest for what it gives the rows first.
std::vector<double> greedy_solution(const Program& program, std::int64_t& work);

}  // namespace pqqa::linear
