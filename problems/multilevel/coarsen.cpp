#include "pqqa/problems/multilevel/coarsen.hpp"

#include <cmath>
#include <utility>

#include "pqqa/problems/graph/derive.hpp"
#include "pqqa/problems/graph/weights.hpp"

namespace pqqa {

std::optional<Coarsening> coarsen(const Graph& graph, const Labels& classes, double heaviest,
                                  Random& random) {
  const double floor_weight = 1e-3 * typical_node_weight(graph);
  std::vector<Node> mate(graph.nodes(), -1);
  Node groups = graph.nodes();
  const auto can_join = [&](Node node, Node other) {
    return mate[other] < 0 && classes[node] == classes[other] &&
           graph.node_weight(node) + graph.node_weight(other) <= heaviest;
  };
  const auto join = [&](Node node, Node other) {
    mate[node] = other;
    mate[other] = node;
    --groups;
  };

  const std::vector<Node> order = random.permutation(graph.nodes());
  for (const Node node : order) {
    if (mate[node] >= 0) continue;
    Node chosen = -1;
    double best_rating = 0;
    graph.for_each_neighbor(node, [&](Node other, double weight) {
      if (!can_join(node, other)) return;
      const double rating = weight / std::sqrt(graph.node_weight(other) + floor_weight) *
                            (1 + 0.1 * random.uniform());
      if (rating <= best_rating) return;
      best_rating = rating;
      chosen = other;
    });
    if (chosen >= 0) join(node, chosen);
  }

  // Around hubs a matching leaves most nodes single; those that share a neighbour pair up.
  if (groups > graph.nodes() * 0.75) {
    for (const Node hub : order) {
      Node waiting = -1;
      for (const Node node : graph.neighbors(hub)) {
        if (mate[node] >= 0) continue;
        if (waiting >= 0 && can_join(node, waiting)) {
          join(node, std::exchange(waiting, -1));
        } else {
          waiting = node;
        }
      }
    }
  }
  if (groups > graph.nodes() * kLeastShrinkage) return std::nullopt;

  std::vector<Node> group_of(graph.nodes());
  Node next = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    group_of[node] = mate[node] >= 0 && mate[node] < node ? group_of[mate[node]] : next++;
  }
  return Coarsening{contract(graph, group_of, groups), std::move(group_of)};
}

}  // namespace pqqa
