#pragma once

#include <optional>
#include <vector>

#include "pqqa/core/effort.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// A cut that parts a graph's last two nodes, and leaves neither side heavier than `capacity`: the
/// side of each node. Nothing if it finds none that weighs at most `limit`. Edge weights must not
/// be negative.
///
/// While the minimum cut is lopsided, its lighter side takes one more node, as in Hamann and
/// Strasser's FlowCutter. Side 1 takes those of a high `leaning` first, and side 0 those of a low.
std::optional<Labels> balanced_cut(const Graph& graph, const std::vector<double>& leaning,
                                   double capacity, double limit, Effort& effort);

}  // namespace pqqa
