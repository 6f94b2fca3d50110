#pragma once

#include "pqqa/core/domain.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// Splits the variables on which the two differ into groups with no coupling between them, and
/// takes from `other` each group that is no worse there. The result is as good as either.
/// For structures without crowding, which would couple all groups.
void merge_into(Labels& labels, const Labels& other, const Structure& structure,
                const Domain& domain);

}  // namespace pqqa
