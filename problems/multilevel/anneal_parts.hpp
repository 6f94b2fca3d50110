#pragma once

#include "pqqa/core/effort.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// Simulated annealing of single nodes among all parts, from `heat` times the graph's pull. A part
/// near the capacity charges a price for weight, and may end a little above it. It does `work`,
/// whatever the effort allows.
void anneal_parts(const Graph& graph, int parts, double capacity, double heat, double work,
                  Labels& labels, Effort& effort);

}  // namespace pqqa
