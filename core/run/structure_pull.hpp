#pragma once

#include "pqqa/core/domain.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// The pull of a structure, in one pass: the root mean square by which a cell's field varies over
/// random states.
double structure_pull(const Structure& structure, const Domain& domain);

}  // namespace pqqa
