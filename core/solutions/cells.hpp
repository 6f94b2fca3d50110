#pragma once

#include <vector>

#include "pqqa/core/domain.hpp"

namespace pqqa {

/// A number for each cell of each of several states, in the order of a tensor: state after state,
/// and in each variable after variable.
using Cells = std::vector<double>;

/// The cells that stand for the rows of labels.
Cells encode_rows(const Domain& domain, const std::vector<Labels>& rows);

/// Calls visit(block, variable, first cell) for the variables of the state at `row` of a Cells.
template <typename Visit>
void for_each_variable(const Domain& domain, std::int64_t row, const Visit& visit) {
  for (const Block& block : domain.blocks()) {
    const std::int64_t first = row * domain.cells() + block.first_cell;
    const std::int64_t planes = block.planes();
    for (Node i = 0; i < block.variables; ++i)
      visit(block, block.first_variable + i, first + i * planes);
  }
}

}  // namespace pqqa
