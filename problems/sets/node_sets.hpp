#pragma once

#include "pqqa/core/solutions/node_sets.hpp"
#include "pqqa/problems/graph/graph.hpp"

// What independent set and clique share: both pick the heaviest nodes, with some pairs forbidden.

namespace pqqa {

/// Minus the chosen weight, plus `coupling` √(w_i w_j) for each edge between chosen nodes.
Structure node_set_structure(const Graph& graph, double coupling);

Settings node_set_settings(Preset preset, const Graph& graph);

}  // namespace pqqa
