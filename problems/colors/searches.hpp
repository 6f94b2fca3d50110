#pragma once

#include "pqqa/core/specialist.hpp"
#include "pqqa/problems/graph/graph.hpp"

// Searches for the colouring with the fewest conflicts. Each leaves in `labels` the best that it
// met, and needs two colours or more.

namespace pqqa {

/// The three searches after the tabu search.
std::vector<Specialist> coloring_specialists(const Graph& graph, int colors);

/// Tabu search that gives a node in conflict its best other colour. Returns the conflicts left.
std::int64_t tabu_recolor(const Graph& graph, int colors, Labels& labels, Effort& effort);

/// Conflicts that last grow heavier. That suits graphs whose difficulty lies in a few cliques.
void recolor_by_edge_weights(const Graph& graph, int colors, Labels& labels, Effort& effort);

/// Allows no conflict, and leaves nodes without a colour instead. That finds planted colourings.
void recolor_partially(const Graph& graph, int colors, Labels& labels, Effort& effort);

/// Breeds two colourings by their largest classes, with a tabu search for each child. That suits
/// random graphs.
void recolor_by_crossover(const Graph& graph, int colors, Labels& labels, Effort& effort);

}  // namespace pqqa
