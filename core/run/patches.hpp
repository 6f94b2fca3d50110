#pragma once

#include <vector>

#include "pqqa/core/attempt.hpp"
#include "pqqa/optim/random.hpp"

// On a mesh, a re-anneal gains in some places and loses in others, and the differences run
// together into one group that a merge must take or leave whole. Holding thin walls of variables
// fixed keeps the groups small, so that every local gain is kept.

namespace pqqa {

/// Grows random patches of up to `size` variables that do not touch, and returns their variables,
/// ascending. The others are the walls.
std::vector<Node> draw_patches(const Adjacency& pattern, Node size, Random random);

/// Whether walls are thin enough on this pattern for patches to pay.
bool has_locality(const Adjacency& pattern);

/// The structure on `free`, with all other variables fixed at their labels, up to a constant.
/// For structures without crowding.
Structure restrict_structure(const Structure& structure, const Domain& domain,
                             const std::vector<Node>& free, const Labels& labels);

/// Re-anneals the best solution within patches. Attempts with the same `layout` share their walls,
/// so that their answers merge patch by patch.
Labels anneal_patches(const Structure& structure, const Domain& domain, const Settings& settings,
                      double reheat, Random layout, Attempt& attempt);

}  // namespace pqqa
