#include "pqqa/problems/sets/node_sets.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {

Structure node_set_structure(const Graph& graph, double coupling) {
  Structure structure{.pattern = graph.adjacency(), .coupling = coupling};
  const std::vector<double> masses = root_node_weights(graph);
  for (Node node = 0; node < graph.nodes(); ++node) {
    structure.linear.push_back(-graph.node_weight(node));
    if (masses.empty()) continue;
    for (const Node neighbor : graph.neighbors(node)) {
      structure.weights.push_back(masses[node] * masses[neighbor]);
    }
  }
  return structure;
}

Settings node_set_settings(Preset preset, const Graph& graph, bool swaps_abound) {
  const double weight = typical_node_weight(graph);
  if (preset == Preset::paper) {
    Settings settings = Settings::paper();
    settings.rule.scale = weight;
    settings.penalty = tuning::kPaperPairPenalty;
    return settings;
  }
  const bool dense = 2 * graph.edges() >= tuning::kDenseDegree * graph.nodes();
  const auto [dynamics, penalty] = swaps_abound                              ? tuning::kLooseSets
                                   : graph.nodes() <= tuning::kLargeSetGraph ? tuning::kSmallSets
                                   : dense ? tuning::kLargeDenseSets
                                           : tuning::kLargeSparseSets;
  Settings settings = Settings::automatic(weight, dynamics);
  settings.penalty = penalty;
  return settings;
}

double node_set_polish_share(const Graph& graph) {
  return tuning::kSetPolishShare *
         std::min(1.0, tuning::kLargestWalkedGraph / std::max(graph.nodes(), 1));
}

std::vector<Node> members_by_merit(const Graph& graph, const Labels& members,
                                   const std::function<Node(Node links, Node size)>& violations) {
  const auto size = static_cast<Node>(std::count(members.begin(), members.end(), 1));
  std::vector<Node> order;
  std::vector<std::pair<double, Node>> violators;
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (members[node] == 0) continue;
    Node links = 0;
    for (const Node neighbor : graph.neighbors(node)) links += members[neighbor];
    if (const Node count = violations(links, size); count > 0) {
      violators.emplace_back(-graph.node_weight(node) / count, node);
    } else {
      order.push_back(node);
    }
  }
  std::sort(violators.begin(), violators.end());
  for (const auto& [merit, node] : violators) order.push_back(node);
  return order;
}

}  // namespace pqqa
