#pragma once

#include <functional>
#include <vector>

#include "pqqa/core/settings.hpp"
#include "pqqa/optim/structure.hpp"
#include "pqqa/problems/graph/graph.hpp"

// What independent set and clique share: both pick the heaviest nodes, with some pairs forbidden.

namespace pqqa {

/// Minus the chosen weight, plus `coupling` √(w_i w_j) for each edge between chosen nodes.
Structure node_set_structure(const Graph& graph, double coupling);

Settings node_set_settings(Preset preset, const Graph& graph, bool swaps_abound);

double node_set_polish_share(const Graph& graph);

/// The members in the order in which a repair should keep them: most weight per violation first.
/// `violations` is given a member's neighbours in the set, and the set's size.
std::vector<Node> members_by_merit(const Graph& graph, const Labels& members,
                                   const std::function<Node(Node links, Node size)>& violations);

}  // namespace pqqa
