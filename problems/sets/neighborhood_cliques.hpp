#pragma once

#include "pqqa/core/attempt.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// Looks for a clique heavier than the best so far in a sparse graph.
///
/// Every clique lies among the neighbours that come after its first node in degeneracy order.
/// Those are so few that their complement is no larger than the graph. The neighbourhoods that
/// branch and bound cannot settle are annealed in random order, until the attempt's steps are
/// spent.
Proposal search_neighborhoods(const Graph& graph, Attempt& attempt);

}  // namespace pqqa
