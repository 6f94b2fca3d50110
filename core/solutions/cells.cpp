#include "pqqa/core/solutions/cells.hpp"

namespace pqqa {

Cells encode_rows(const Domain& domain, const std::vector<Labels>& rows) {
  Cells cells(rows.size() * domain.cells());
  for (std::int64_t row = 0; row < std::ssize(rows); ++row) {
    for_each_variable(domain, row, [&](const Block& block, Node variable, std::int64_t cell) {
      const std::int32_t label = rows[row][variable];
      if (block.has_planes()) {
        cells[cell + label] = 1;
      } else {
        cells[cell] = label / (block.values - 1.0);
      }
    });
  }
  return cells;
}

}  // namespace pqqa
