#pragma once

#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// Gives each empty part the node that is least tied to its own, while any part can spare one.
void fill_empty_parts(const Graph& graph, int parts, Labels& labels);

/// Fills the empty parts, and moves nodes out of overloaded parts into parts with room, the
/// cheapest for the cut first. Returns whether every part now fits, which is certain when all nodes
/// weigh the same.
bool rebalance(const Graph& graph, int parts, double capacity, Labels& labels);

/// For node weights that defeat single moves: solves the bin packing by a search of bounded
/// length, keeping nodes in their parts where it can. Leaves the labels alone if it finds none.
void repack(const Graph& graph, int parts, double capacity, Labels& labels);

/// Cuts a breadth-first order of the nodes into pieces of equal weight.
Labels slice_breadth_first(const Graph& graph, int parts);

}  // namespace pqqa
