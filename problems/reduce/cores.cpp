#include <algorithm>

#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/graph/derive.hpp"
#include "pqqa/problems/graph/greedy.hpp"
#include "pqqa/problems/reduce/reduced_graph.hpp"

namespace pqqa {
namespace {

struct Peeled {
  std::vector<Node> kept;
  std::vector<Node> removed;  // in the order they went
};

/// Removes nodes while some node's worth, plus that of its remaining neighbours, is below `least`.
template <typename Worth>
Peeled peel(const Graph& graph, double least, const Worth& worth) {
  Peeled peeled;
  std::vector<double> reach(graph.nodes());
  for (Node node = 0; node < graph.nodes(); ++node) {
    reach[node] = worth(node);
    for (const Node neighbor : graph.neighbors(node)) reach[node] += worth(neighbor);
    if (reach[node] < least) peeled.removed.push_back(node);
  }
  for (std::size_t next = 0; next < peeled.removed.size(); ++next) {
    const Node node = peeled.removed[next];
    for (const Node neighbor : graph.neighbors(node)) {
      if (reach[neighbor] < least) continue;
      reach[neighbor] -= worth(node);
      if (reach[neighbor] < least) peeled.removed.push_back(neighbor);
    }
  }
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (reach[node] >= least) peeled.kept.push_back(node);
  }
  return peeled;
}

}  // namespace

std::optional<ReducedGraph> reduce_clique(const Graph& graph, double known) {
  constexpr double kRoundingMargin = 1 - 1e-9;
  const Peeled peeled = peel(graph, known * kRoundingMargin,
                             [&](Node node) { return std::max(graph.node_weight(node), 0.0); });
  if (peeled.removed.empty()) return std::nullopt;
  auto lift = [kept = peeled.kept, nodes = graph.nodes()](const Labels& kernel) {
    return scatter(kernel, kept, nodes);
  };
  return ReducedGraph{induced_subgraph(graph, peeled.kept), peeled.kept, 0, std::move(lift)};
}

std::optional<ReducedGraph> reduce_coloring(const Graph& graph, int colors) {
  Peeled peeled = peel(graph, colors + 1.0, [](Node /*node*/) { return 1.0; });
  if (peeled.removed.empty()) return std::nullopt;
  std::reverse(peeled.removed.begin(), peeled.removed.end());
  auto lift = [graph, peeled](const Labels& kernel) {
    Labels labels = scatter(kernel, peeled.kept, graph.nodes(), -1);
    color_first_fit(graph, peeled.removed, labels);
    return labels;
  };
  return ReducedGraph{induced_subgraph(graph, peeled.kept), peeled.kept, 0, std::move(lift)};
}

}  // namespace pqqa
