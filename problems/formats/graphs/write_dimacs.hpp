#pragma once

#include <string>
#include <string_view>

#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// The graph as DIMACS text, for write_atomically. Weights read back exactly.
std::string format_dimacs(const Graph& graph, std::string_view comment = {});

}  // namespace pqqa
