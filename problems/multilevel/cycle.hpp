#pragma once

#include "pqqa/core/specialist.hpp"
#include "pqqa/problems/multilevel/two_way.hpp"

namespace pqqa {

/// One multilevel cycle: coarsens the graph, partitions the coarsest level, and on the way back
/// anneals and polishes each level.
///
/// It either starts afresh or recombines two elites. Then it contracts no edge that either cuts,
/// so both survive on every level, and starts from the better.
Proposal multilevel_cycle(const Level& finest, Attempt& attempt);

/// Such cycles with simulated annealing among all parts at once: by matchings, and by clusters.
std::vector<Specialist> partition_specialists(const Level& finest);

}  // namespace pqqa
