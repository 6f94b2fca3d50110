#pragma once

#include "pqqa/core/domain.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// Throws InputError unless the structure's arrays have the sizes that the domain implies.
void check_structure(const Structure& structure, const Domain& domain);

/// The structure's energy at discrete labels, in double precision.
double structure_energy(const Structure& structure, const Domain& domain, const Labels& labels);

}  // namespace pqqa
