#pragma once

#include <optional>

#include "pqqa/core/effort.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

struct BranchedClique {
  std::optional<Labels> members;
  bool is_complete = false;
};

/// Branch and bound for the heaviest clique that weighs more than `needed`, while the effort lasts.
BranchedClique branch_clique(const Graph& graph, double needed, Effort& effort);

}  // namespace pqqa
