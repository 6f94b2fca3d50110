#include "pqqa/problems/graph/weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pqqa/core/solutions/node_sets.hpp"

namespace pqqa {
namespace {

template <typename Value>
double positive_mean(Node count, const Value& value_of) {
  double sum = 0;
  double positives = 0;
  for (Node node = 0; node < count; ++node) {
    const double value = value_of(node);
    if (value <= 0) continue;
    sum += value;
    ++positives;
  }
  return positives > 0 ? sum / positives : 1;
}

}  // namespace

double member_weight(const Graph& graph, const Labels& members) {
  double weight = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (members[node] == 1) weight += graph.node_weight(node);
  }
  return weight;
}

std::int64_t edges_inside(const Graph& graph, const Labels& members) {
  std::int64_t twice = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (members[node] == 0) continue;
    for (const Node neighbor : graph.neighbors(node)) twice += members[neighbor];
  }
  return twice / 2;
}

double cut_weight(const Graph& graph, const Labels& labels) {
  if (graph.arc_weights().empty()) {
    return static_cast<double>(graph.edges() - count_conflicts(graph, labels));
  }
  double cut = 0;
  graph.for_each_edge([&](Node from, Node to, double weight) {
    cut += weight * static_cast<double>(labels[from] != labels[to]);
  });
  return cut;
}

std::int64_t count_conflicts(const Graph& graph, const Labels& labels) {
  std::int64_t twice = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    for (const Node neighbor : graph.neighbors(node)) twice += labels[node] == labels[neighbor];
  }
  return twice / 2;
}

double total_node_weight(const Graph& graph) {
  const auto& weights = graph.node_weights();
  return weights.empty() ? graph.nodes() : std::accumulate(weights.begin(), weights.end(), 0.0);
}

double total_edge_weight(const Graph& graph) {
  const auto& weights = graph.arc_weights();
  return weights.empty() ? static_cast<double>(graph.edges())
                         : std::accumulate(weights.begin(), weights.end(), 0.0) / 2;
}

double typical_node_weight(const Graph& graph) { return typical_weight(graph.node_weights()); }

double typical_pull(const Graph& graph) {
  return positive_mean(graph.nodes(), [&](Node node) {
    if (graph.arc_weights().empty()) return std::sqrt(graph.degree(node));
    long double squares = 0;  // the square of a double can be out of a double's range
    graph.for_each_neighbor(node,
                            [&](Node /*to*/, long double weight) { squares += weight * weight; });
    return static_cast<double>(std::sqrt(squares));
  });
}

std::vector<double> root_node_weights(const Graph& graph) {
  std::vector<double> roots = graph.node_weights();
  for (double& root : roots) root = std::sqrt(std::max(root, 0.0));
  return roots;
}

}  // namespace pqqa
