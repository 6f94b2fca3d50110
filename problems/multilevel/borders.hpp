#pragma once

#include <array>
#include <vector>

#include "pqqa/core/attempt.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// The edges between two parts.
struct Border {
  std::array<std::int32_t, 2> parts{};
  std::vector<Node> nodes;  // their ends, some more than once
  double cut = 0;

  [[nodiscard]] bool touches(std::int32_t part) const {
    return part == parts[0] || part == parts[1];
  }
};

/// In random order. Leaves some out once the run has stopped.
std::vector<Border> find_borders(const Graph& graph, const Labels& labels, Attempt& attempt);

}  // namespace pqqa
