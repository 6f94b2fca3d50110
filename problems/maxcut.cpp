#include "pqqa/problems/maxcut.hpp"

#include <algorithm>

#include "pqqa/core/specialists/recombine.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/polish/local_search.hpp"
#include "pqqa/problems/reduce/reduced_graph.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {

MaxCut::MaxCut(Graph graph) : graph_(std::move(graph)), total_weight_(total_edge_weight(graph_)) {}

Domain MaxCut::domain() const { return binary(graph_.nodes()); }

std::optional<Structure> MaxCut::structure() const {
  std::vector<double> linear(graph_.nodes());
  for (Node node = 0; node < graph_.nodes(); ++node) {
    graph_.for_each_neighbor(node, [&](Node /*to*/, double weight) { linear[node] -= weight; });
  }
  return Structure{.pattern = graph_.adjacency(),
                   .weights = graph_.arc_weights(),
                   .coupling = 2,
                   .linear = std::move(linear),
                   .mirrored = true};
}

Score MaxCut::score(const Labels& labels) const { return {cut_weight(graph_, labels), true}; }

Metrics MaxCut::metrics(const Labels& labels) const {
  return {{"cut_edges", graph_.edges() - count_conflicts(graph_, labels)}};
}

std::optional<double> MaxCut::bound() const {
  double positive = 0;
  graph_.for_each_edge([&](Node, Node, double weight) { positive += std::max(weight, 0.0); });
  return positive;
}

std::optional<Settings> MaxCut::settings(Preset preset) const {
  const double pull = typical_pull(graph_);
  if (preset == Preset::automatic) {
    // The stiffest direction moves all nodes to one side, against their whole weighted degree.
    const double degree = 2 * total_weight_ / std::max(graph_.nodes(), 1);
    return Settings::automatic(pull, Dynamics().stable_for(degree / pull));
  }
  Settings settings = Settings::paper();
  settings.rule.scale = pull;
  settings.gamma_min = pull > tuning::kStrongPull ? -20 : -5;
  return settings;
}

Labels MaxCut::first_solution() const {
  Labels sides(graph_.nodes());
  std::vector<double> gain_on_side_one(graph_.nodes());
  for (Node node = 0; node < graph_.nodes(); ++node) {
    sides[node] = gain_on_side_one[node] > 0 ? 1 : 0;
    graph_.for_each_neighbor(node, [&](Node neighbor, double weight) {
      gain_on_side_one[neighbor] += weight * (1 - 2 * sides[node]);
    });
  }
  return sides;
}

void MaxCut::polish(Labels& labels, Effort& effort) const { flip_descent(graph_, labels, effort); }

std::optional<Reduction> MaxCut::reduce(Control& control) const {
  return as_reduction<MaxCut>(reduce_cut(graph_, control));
}

std::vector<Specialist> MaxCut::specialists(const Settings& settings) const {
  return flip_specialists(*structure(), settings);
}

}  // namespace pqqa
