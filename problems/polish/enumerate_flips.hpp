#pragma once

#include "pqqa/core/effort.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// Tries every setting of some groups of binary variables, or of all if they are few. Under a stiff
/// penalty, as on a sum with slack variables, no single flip leads from one good solution to the
/// next.
void enumerate_flips(const Structure& structure, Labels& labels, Effort& effort);

}  // namespace pqqa
