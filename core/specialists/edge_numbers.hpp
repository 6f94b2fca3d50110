#pragma once

#include <array>
#include <vector>

#include "pqqa/optim/adjacency.hpp"

namespace pqqa {

/// Numbers the edges of a graph that has fewer than 2^31.
struct EdgeNumbers {
  explicit EdgeNumbers(const Adjacency& pattern) : of_arc(pattern.arcs()) {
    // Rows are sorted, so the arcs back to lower nodes come up in their order.
    std::vector<std::int64_t> next_back = pattern.offsets;
    for (Node node = 0; node < pattern.nodes(); ++node) {
      for (auto arc = next_back[node]; arc < pattern.offsets[node + 1]; ++arc) {
        of_arc[arc] = of_arc[next_back[pattern.targets[arc]]++] =
            static_cast<std::int32_t>(ends.size());
        ends.push_back({node, pattern.targets[arc]});
      }
    }
  }

  [[nodiscard]] std::int32_t count() const { return static_cast<std::int32_t>(ends.size()); }

  std::vector<std::int32_t> of_arc;
  std::vector<std::array<Node, 2>> ends;
};

}  // namespace pqqa
