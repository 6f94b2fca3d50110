#include <algorithm>
#include <array>

#include "pqqa/core/effort.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/reduce/reduced_graph.hpp"
#include "pqqa/problems/reduce/shrinking_graph.hpp"

namespace pqqa {
namespace {

/// A removed node with the edges it had then; missing ones have weight 0.
struct Star {
  Node center = 0;
  std::array<ShrinkingGraph::Link, 3> links{};
};

/// Once its neighbours have their sides, the centre takes the better one. What that earns is a
/// constant, which is returned, plus a cut among the neighbours, which is added to the graph.
double replace_by_triangle(ShrinkingGraph& graph, const Star& star, int degree) {
  const double all = star.links[0].weight + star.links[1].weight + star.links[2].weight;
  const double together = std::max(all, 0.0);
  const auto apart = [&](int i) {
    return std::max(star.links[i].weight, all - star.links[i].weight);
  };
  for (int i = 0; i < degree; ++i) {
    for (int j = i + 1; j < degree; ++j) {
      const double weight = (apart(i) + apart(j) - apart(3 - i - j) - together) / 2;
      if (weight != 0) graph.connect(star.links[i].to, star.links[j].to, weight);
    }
  }
  graph.remove(star.center);
  return together;
}

}  // namespace

std::optional<ReducedGraph> reduce_cut(const Graph& graph, Control& control) {
  const Node low_degree = 3;
  if (!ShrinkingGraph::has_low_degree(graph, low_degree)) return std::nullopt;
  ShrinkingGraph shrinking(graph, low_degree);
  Effort effort(0, 0, control);
  std::vector<Star> stars;
  double offset = 0;
  for (auto node = shrinking.next(); node && effort.proceed(100); node = shrinking.next()) {
    Star& star = stars.emplace_back(Star{.center = *node});
    const auto& links = shrinking.links(*node);
    std::copy(links.begin(), links.end(), star.links.begin());
    offset += replace_by_triangle(shrinking, star, static_cast<int>(links.size()));
  }
  if (control.stopped()) return std::nullopt;

  std::vector<Node> kept = shrinking.remaining();
  auto lift = [stars = std::move(stars), kept, nodes = graph.nodes()](const Labels& kernel) {
    Labels sides = scatter(kernel, kept, nodes);
    for (auto star = stars.rbegin(); star != stars.rend(); ++star) {
      double pull = 0;
      for (const auto& link : star->links) pull += sides[link.to] == 0 ? link.weight : -link.weight;
      sides[star->center] = pull > 0 ? 1 : 0;
    }
    return sides;
  };
  return ReducedGraph{shrinking.kernel(ShrinkingGraph::Weights::edges), std::move(kept), offset,
                      std::move(lift)};
}

}  // namespace pqqa
