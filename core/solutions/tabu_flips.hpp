#pragma once

#include "pqqa/core/effort.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// Descends by single flips, and then walks on by tabu search while the effort lasts. Leaves the
/// best solution met in `labels`. For binary variables and structures without crowding.
void tabu_flips(const Structure& structure, Labels& labels, Effort& effort);

}  // namespace pqqa
