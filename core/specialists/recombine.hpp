#pragma once

#include <span>

#include "pqqa/core/specialist.hpp"
#include "pqqa/optim/structure.hpp"

// For a structure over binary variables, without crowding.

namespace pqqa {

/// Ties together the neighbours that flip alike between `labels` and each of the `others`, and
/// flips the best choice of those clusters. Without others, each variable is a cluster. The energy
/// does not rise.
void recombine(const Structure& structure, Labels& labels, std::span<const Labels* const> others,
               Effort& effort);

/// Breeds short anneals by recombine(), if the structure is sparse or uneven enough for that.
std::vector<Specialist> flip_specialists(Structure structure, const Settings& settings);

}  // namespace pqqa
