#include "pqqa/problems/multilevel/two_way.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "pqqa/core/quadratic.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/graph/derive.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/multilevel/borders.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

/// The cut of `graph`, plus pulls[i] if node i is on side 1, plus a spring of the given stiffness
/// that draws the weight on side 1 towards `target`.
Quadratic two_way_problem(const Graph& graph, std::vector<double> pulls, double target,
                          double stiffness) {
  for (Node node = 0; node < graph.nodes(); ++node) {
    graph.for_each_neighbor(node, [&](Node /*to*/, double weight) { pulls[node] += weight; });
    const double mass = graph.node_weight(node);
    pulls[node] += stiffness * mass * (mass / 2 - target);
  }
  return {binary(graph.nodes()),
          {.pattern = graph.adjacency(),
           .weights = graph.arc_weights(),
           .coupling = -2,
           .linear = std::move(pulls),
           .crowding = stiffness,
           .masses = graph.node_weights()}};
}

/// Between `middle / spread` and `middle * spread`: no one value suits all graphs.
double around(double middle, double spread, Random& random) {
  return middle * std::pow(spread, 2 * random.uniform() - 1);
}

void bisect(const Level& whole, const std::vector<Node>& nodes, int first_part, int parts,
            Labels& labels, Attempt& attempt) {
  for (const Node node : nodes) labels[node] = first_part;
  if (parts == 1 || nodes.size() < 2) return;
  const Graph graph = induced_subgraph(whole.graph, nodes);
  const double mass = std::max(total_node_weight(graph), typical_node_weight(graph));
  const double pull = typical_pull(graph);
  const double stiffness = around(whole.stiffness * 4, 2, attempt.random()) *
                           std::max(total_edge_weight(graph), pull) / mass / mass;
  const int upper_parts = parts / 2;
  const Labels sides = attempt.anneal(two_way_problem(graph, std::vector<double>(nodes.size()),
                                                      mass * upper_parts / parts, stiffness),
                                      two_way_settings(pull), attempt.steps() * 2);

  std::array<std::vector<Node>, 2> halves;
  for (std::size_t i = 0; i < nodes.size(); ++i) halves[sides[i]].push_back(nodes[i]);
  bisect(whole, halves[0], first_part, parts - upper_parts, labels, attempt);
  bisect(whole, halves[1], first_part + parts - upper_parts, upper_parts, labels, attempt);
}

class BorderAnnealer {
 public:
  BorderAnnealer(const Level& level, Labels& labels, Attempt& attempt)
      : graph_(level.graph),
        capacity_(level.capacity),
        stiffness_(level.stiffness),
        attempt_(attempt),
        assignment_(graph_, level.parts, capacity_, labels),
        in_band_(graph_.nodes()) {}

  void anneal(const Border& border) {
    const std::vector<Node> band = band_around(border);
    if (band.empty()) return;
    const std::int32_t low = border.parts[0];
    const std::int32_t high = border.parts[1];
    Labels sides(band.size());
    std::vector<double> pulls(band.size());
    const double pair_load = assignment_.load(low) + assignment_.load(high);
    double target = pair_load / 2 - assignment_.load(high);
    for (std::size_t i = 0; i < band.size(); ++i) {
      sides[i] = assignment_.part_of(band[i]) == high ? 1 : 0;
      target += sides[i] * graph_.node_weight(band[i]);
      graph_.for_each_neighbor(band[i], [&](Node neighbor, double weight) {
        const std::int32_t part = assignment_.part_of(neighbor);
        if (!in_band_[neighbor] && border.touches(part)) pulls[i] += part == low ? weight : -weight;
      });
    }
    for (const Node node : band) in_band_[node] = false;

    // Soft enough that the border can use the room that the capacity leaves.
    const Graph graph = induced_subgraph(graph_, band);
    const double room = std::max(capacity_ - pair_load / 2, typical_node_weight(graph));
    const double stiffness = around(stiffness_ * 4, 3, attempt_.random()) * border.cut /
                             std::max(pair_load, room) / room;
    sides = attempt_.anneal(two_way_problem(graph, std::move(pulls), target, stiffness),
                            two_way_settings(typical_pull(graph)), attempt_.steps(), sides, 1);
    for (std::size_t i = 0; i < band.size(); ++i) assignment_.move(band[i], border.parts[sides[i]]);
  }

 private:
  /// The nodes of the two parts within a few hops of their border, ascending.
  std::vector<Node> band_around(const Border& border) {
    std::vector<Node> band;
    const auto admit = [&](Node node) {
      if (in_band_[node] || !border.touches(assignment_.part_of(node))) return;
      in_band_[node] = true;
      band.push_back(node);
    };
    for (const Node node : border.nodes) admit(node);
    std::size_t next = 0;
    for (int hop = 0; hop < 2; ++hop) {
      for (const std::size_t end = band.size(); next < end; ++next) {
        for (const Node neighbor : graph_.neighbors(band[next])) admit(neighbor);
      }
    }
    std::sort(band.begin(), band.end());
    return band;
  }

  const Graph& graph_;
  double capacity_;
  double stiffness_;
  Attempt& attempt_;
  Assignment assignment_;
  std::vector<bool> in_band_;
};

}  // namespace

Settings two_way_settings(double pull) { return Settings::automatic(pull, tuning::kTwoWay); }

Labels bisect_recursively(const Level& level, Attempt& attempt) {
  Labels labels(level.graph.nodes());
  std::vector<Node> nodes(level.graph.nodes());
  std::iota(nodes.begin(), nodes.end(), 0);
  bisect(level, nodes, 0, level.parts, labels, attempt);
  return labels;
}

void anneal_borders(const Level& level, Labels& labels, Attempt& attempt) {
  // Where every part touches every other, a few borders per part keep the cost linear.
  constexpr std::size_t kBordersPerPart = 4;
  std::vector<Border> borders = find_borders(level.graph, labels, attempt);
  borders.resize(std::min(borders.size(), kBordersPerPart * level.parts));
  BorderAnnealer annealer(level, labels, attempt);
  for (const Border& border : borders) {
    if (!attempt.stopped()) annealer.anneal(border);
  }
}

}  // namespace pqqa
