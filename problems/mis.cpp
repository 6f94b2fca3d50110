#include "pqqa/problems/mis.hpp"

#include <algorithm>
#include <utility>

#include "pqqa/core/specialists/sets.hpp"
#include "pqqa/problems/graph/greedy.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/reduce/reduced_graph.hpp"
#include "pqqa/problems/sets/node_sets.hpp"

namespace pqqa {

MaxIndependentSet::MaxIndependentSet(Graph graph, double penalty)
    : graph_(std::move(graph)), penalty_(penalty), masses_(root_node_weights(graph_)) {}

Domain MaxIndependentSet::domain() const { return binary(graph_.nodes()); }

std::optional<Structure> MaxIndependentSet::structure() const {
  return node_set_structure(graph_, penalty_);
}

Score MaxIndependentSet::score(const Labels& labels) const {
  return {member_weight(graph_, labels), edges_inside(graph_, labels) == 0};
}

Metrics MaxIndependentSet::metrics(const Labels& labels) const {
  return {{"size", std::count(labels.begin(), labels.end(), 1)},
          {"violations", edges_inside(graph_, labels)}};
}

std::optional<double> MaxIndependentSet::bound() const {
  return heaviest_per_class(graph_, greedy_clique_cover(graph_));
}

std::optional<Settings> MaxIndependentSet::settings(Preset preset) const {
  return node_set_settings(preset, graph_);
}

std::unique_ptr<Problem> MaxIndependentSet::with_penalty(double penalty) const {
  return std::make_unique<MaxIndependentSet>(graph_, penalty);
}

void MaxIndependentSet::repair(Labels& labels) const {
  make_maximal_set(*graph_.adjacency(), graph_.node_weights(), labels);
}

void MaxIndependentSet::polish(Labels& labels, Effort& effort) const {
  swap_search(*graph_.adjacency(), graph_.node_weights(), labels, effort);
}

double MaxIndependentSet::polish_share() const { return set_polish_share(graph_.nodes()); }

std::optional<Reduction> MaxIndependentSet::reduce(Control& control) const {
  return as_reduction<MaxIndependentSet>(reduce_independent_set(graph_, control), penalty_);
}

std::vector<Specialist> MaxIndependentSet::specialists(const Settings& /*settings*/) const {
  return set_specialists(graph_.adjacency(), graph_.node_weights());
}

}  // namespace pqqa
