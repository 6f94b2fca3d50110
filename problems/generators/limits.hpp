#pragma once

#include <fmt/core.h>

#include <limits>
#include <string_view>

#include "pqqa/optim/adjacency.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/optim/support/memory.hpp"

namespace pqqa::generators {

inline constexpr Node kMaxNodes = std::numeric_limits<Node>::max() - 1;
/// A list of edges, and the rows that Graph makes of it.
inline constexpr double kBytesPerListedEdge = 32;

/// Throws InputError unless low <= value <= high.
inline void require_range(std::string_view what, double value, double low, double high) {
  if (value >= low && value <= high) return;
  throw InputError(
      fmt::format("{} must be from {:.15g} to {:.15g}, not {:.15g}", what, low, high, value));
}

/// Throws InputError unless a graph of this size can be built.
inline void require_room(double nodes, double edges, double bytes_per_edge = kBytesPerListedEdge) {
  require_memory(16 * nodes + bytes_per_edge * edges,
                 fmt::format("a graph of {:.0f} nodes and {:.0f} edges", nodes, edges));
  require_range("the number of nodes", nodes, 1, kMaxNodes);
}

}  // namespace pqqa::generators
