#include "pqqa/core/variables.hpp"

#include "pqqa/core/autograd/tensors.hpp"

namespace pqqa {

at::Tensor Variables::block(std::string_view name) const {
  const Block& named = domain_.block(name);
  if (domain_.blocks().size() == 1) return *this;
  const auto width = [](const Block& block) {
    return block.is_one_hot() ? block.cells() : block.variables;
  };
  std::int64_t first = 0;
  for (const Block* block = domain_.blocks().data(); block != &named; ++block) {
    first += width(*block);
  }
  const at::Tensor flat = narrow(1, first, width(named));
  return named.is_one_hot() ? flat.view({size(0), named.variables, named.values}) : flat;
}

Variables decode(const Domain& domain, const at::Tensor& cells) {
  const auto piece = [&](const Block& block) {
    return decode_block(block, block_cells(domain, block, cells));
  };
  return {map_blocks(domain, piece), domain};
}

}  // namespace pqqa
