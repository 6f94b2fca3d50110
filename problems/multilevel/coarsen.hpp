#pragma once

#include <optional>
#include <vector>

#include "pqqa/optim/random.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

inline constexpr double kLeastShrinkage = 0.95;

struct Coarsening {
  Graph graph;
  std::vector<Node> group_of;  // the coarse node of each finer node
};

/// Contracts a random matching that favours heavy edges between light nodes. It joins only nodes
/// of the same class, into groups no heavier than `heaviest`. Nothing if that hardly shrinks it.
std::optional<Coarsening> coarsen(const Graph& graph, const Labels& classes, double heaviest,
                                  Random& random);

/// The same with clusters, which each node joins by its edges. They follow a graph with hubs far
/// better than a matching does.
std::optional<Coarsening> cluster(const Graph& graph, const Labels& classes, double heaviest,
                                  Random& random);

}  // namespace pqqa
