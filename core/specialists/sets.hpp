#pragma once

#include <memory>
#include <vector>

#include "pqqa/core/specialist.hpp"

// Searches for the heaviest nodes of which no two conflict. Empty weights mean 1.

namespace pqqa {

/// The walk by insertions, and the one of the searches below that suits the graph.
std::vector<Specialist> set_specialists(const std::shared_ptr<const Adjacency>& conflicts,
                                        const std::vector<double>& weights);

/// Builds set after set from the nodes that have been used least. That finds a set which hides
/// among unlikely nodes.
Labels search_by_node_penalties(const Adjacency& conflicts, const std::vector<double>& weights,
                                Effort& effort);

/// Holds more weight than the best set, and trades nodes to end the conflicts, of which those that
/// last grow heavier. Leaves the best set met in `members`.
void search_by_edge_weights(const Adjacency& conflicts, const std::vector<double>& weights,
                            Labels& members, Effort& effort);

/// Disjoint cliques that hold every node, or none if finding them would take more than this work.
std::vector<std::vector<Node>> cover_by_cliques(const Adjacency& conflicts, double work);

/// Holds one node of each clique, and changes those that conflict. It is for a graph whose best
/// sets meet nearly all the cliques, and it takes no weights.
Labels search_by_cliques(const Adjacency& conflicts, const std::vector<std::vector<Node>>& cliques,
                         Effort& effort);

}  // namespace pqqa
