#include "pqqa/problems/clique.hpp"

#include <algorithm>
#include <utility>

#include "pqqa/core/specialists/sets.hpp"
#include "pqqa/problems/graph/derive.hpp"
#include "pqqa/problems/graph/greedy.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/mis.hpp"
#include "pqqa/problems/reduce/reduced_graph.hpp"
#include "pqqa/problems/sets/neighborhood_cliques.hpp"
#include "pqqa/problems/sets/node_sets.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

std::int64_t pairs_among(std::int64_t nodes) { return nodes * (nodes - 1) / 2; }

std::int64_t missing_edges(const Graph& graph, const Labels& members) {
  return pairs_among(std::count(members.begin(), members.end(), 1)) - edges_inside(graph, members);
}

}  // namespace

MaxClique::MaxClique(Graph graph, double penalty)
    : graph_(std::move(graph)), penalty_(penalty), masses_(root_node_weights(graph_)) {
  if (static_cast<double>(graph_.edges()) >=
      tuning::kLeastComplementedDensity * static_cast<double>(pairs_among(graph_.nodes()))) {
    complement_ = complement(graph_);
  }
}

Domain MaxClique::domain() const { return binary(graph_.nodes()); }

std::optional<Structure> MaxClique::structure() const {
  if (complement_) return node_set_structure(*complement_, penalty_);
  Structure structure = node_set_structure(graph_, -penalty_);
  structure.crowding = penalty_;
  structure.masses = masses_;
  return structure;
}

Score MaxClique::score(const Labels& labels) const {
  return {member_weight(graph_, labels), missing_edges(graph_, labels) == 0};
}

Metrics MaxClique::metrics(const Labels& labels) const {
  return {{"size", std::count(labels.begin(), labels.end(), 1)},
          {"violations", missing_edges(graph_, labels)}};
}

std::optional<double> MaxClique::bound() const {
  const double by_cores = heaviest_per_class(graph_, greedy_coloring(graph_, Degeneracy(graph_)));
  return complement_ ? std::min(by_cores, *MaxIndependentSet(*complement_).bound()) : by_cores;
}

std::optional<Settings> MaxClique::settings(Preset preset) const {
  return node_set_settings(preset, complement_ ? *complement_ : graph_);
}

std::unique_ptr<Problem> MaxClique::with_penalty(double penalty) const {
  auto copy = std::make_unique<MaxClique>(*this);
  copy->penalty_ = penalty;
  return copy;
}

Labels MaxClique::first_solution() const { return greedy_clique(graph_, Degeneracy(graph_)); }

void MaxClique::repair(Labels& labels) const {
  std::vector<Node> order =
      members_by_merit(*graph_.adjacency(), graph_.node_weights(), labels,
                       [](Node links, Node size) { return size - 1 - links; });
  for (Node node = 0; node < graph_.nodes(); ++node) {
    if (std::exchange(labels[node], 0) == 0) order.push_back(node);
  }
  grow_clique(graph_, order, labels);
}

void MaxClique::polish(Labels& labels, Effort& effort) const {
  // A sparse graph is polished within its neighbourhoods, in propose().
  if (complement_)
    swap_search(*complement_->adjacency(), complement_->node_weights(), labels, effort);
}

double MaxClique::polish_share() const { return set_polish_share(graph_.nodes()); }

std::optional<Reduction> MaxClique::reduce(Control& /*control*/) const {
  return as_reduction<MaxClique>(reduce_clique(graph_, member_weight(graph_, first_solution())),
                                 penalty_);
}

bool MaxClique::decomposes(const Options& options) const {
  return !complement_ && options.preset == Preset::automatic;
}

Proposal MaxClique::propose(Attempt& attempt) const {
  return search_neighborhoods(graph_, attempt);
}

std::vector<Specialist> MaxClique::specialists(const Settings& /*settings*/) const {
  if (!complement_) return {};
  return set_specialists(complement_->adjacency(), complement_->node_weights());
}

}  // namespace pqqa
