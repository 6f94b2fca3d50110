#include "pqqa/problems/sets/node_sets.hpp"

#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {

Structure node_set_structure(const Graph& graph, double coupling) {
  return set_structure(graph.adjacency(), graph.node_weights(), coupling);
}

Settings node_set_settings(Preset preset, const Graph& graph) {
  const double weight = typical_node_weight(graph);
  if (preset == Preset::paper) {
    Settings settings = Settings::paper();
    settings.rule.scale = weight;
    settings.penalty = tuning::kPaperPairPenalty;
    return settings;
  }
  const auto [dynamics, penalty] = set_regime(*graph.adjacency());
  Settings settings = Settings::automatic(weight, dynamics);
  settings.penalty = penalty;
  return settings;
}

}  // namespace pqqa
