#pragma once

#include "pqqa/core/effort.hpp"
#include "pqqa/problems/graph/graph.hpp"

// The polishes. Each leaves in `labels` the best solution it met, the one it was given included.

namespace pqqa {

/// Max cut: flips single nodes while that gains.
void flip_descent(const Graph& graph, Labels& sides, Effort& effort);

/// Partition: Fiduccia-Mattheyses passes, which lower first the overload and then the cut.
void refine_partition(const Graph& graph, int parts, double capacity, Labels& labels,
                      Effort& effort);

/// Partition: branch and bound, which finds the optimum unless the effort runs out first.
void branch_partition(const Graph& graph, int parts, double capacity, Labels& labels,
                      Effort& effort);

}  // namespace pqqa
