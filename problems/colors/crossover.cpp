#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/colors/searches.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

struct RatedColoring {
  Labels labels;
  std::int64_t conflicts = std::numeric_limits<std::int64_t>::max();
};

/// Galinier and Hao's crossover: the parents take turns to hand down their largest class.
Labels cross_classes(const Labels& first, const Labels& second, int colors, Random& random) {
  const std::array parents{&first, &second};
  std::array sizes{std::vector<Node>(colors), std::vector<Node>(colors)};
  for (const int side : {0, 1}) {
    for (const std::int32_t color : *parents[side]) ++sizes[side][color];
  }
  Labels child(first.size(), -1);
  for (int color = 0; color < colors; ++color) {
    const Labels& parent = *parents[color % 2];
    const std::vector<Node> order = random.permutation(colors);
    const Node largest =
        *std::ranges::max_element(order, {}, [&](Node own) { return sizes[color % 2][own]; });
    for (std::size_t node = 0; node < child.size(); ++node) {
      if (parent[node] != largest || child[node] >= 0) continue;
      child[node] = color;
      --sizes[0][first[node]];
      --sizes[1][second[node]];
    }
  }
  for (std::int32_t& color : child) color = color < 0 ? random.below(colors) : color;
  return child;
}

/// Whether nearly all nodes that share a class in one do so in the other.
bool are_alike(const Labels& first, const Labels& second, int colors) {
  std::vector<std::vector<Node>> classes(colors);
  for (std::size_t node = 0; node < first.size(); ++node)
    classes[first[node]].push_back(second[node]);
  double kept = 0;
  std::vector<Node> counts(colors);
  for (const std::vector<Node>& members : classes) {
    Node most = 0;
    for (const Node color : members) most = std::max(most, ++counts[color]);
    for (const Node color : members) counts[color] = 0;
    kept += most;
  }
  return kept >= tuning::kAlikeColorings * static_cast<double>(first.size());
}

}  // namespace

// Moalic and Gondran's HEAD: the best of the cycle before last keeps the pair from converging.
void recolor_by_crossover(const Graph& graph, int colors, Labels& labels, Effort& effort) {
  Random& random = effort.random();
  const Domain domain = categorical(graph.nodes(), colors);
  const double child_work = std::max(effort.work_left() / tuning::kColoringChildren,
                                     20.0 * static_cast<double>(graph.edges()));
  std::array<RatedColoring, 2> parents{{{labels}, {random_labels(domain, random)}}};
  std::array<RatedColoring, 2> elites;  // of this cycle and the last
  RatedColoring best{labels};
  for (int generation = 1; best.conflicts > 0; ++generation) {
    std::array<RatedColoring, 2> children;
    for (const int side : {0, 1}) {
      RatedColoring& child = children[side];
      child.labels = cross_classes(parents[side].labels, parents[1 - side].labels, colors, random);
      Effort own = effort.part(child_work);
      child.conflicts = tabu_recolor(graph, colors, child.labels, own);
      if (child.conflicts <= elites[0].conflicts) elites[0] = child;
      if (child.conflicts <= best.conflicts) best = child;
    }
    if (!effort.spend(static_cast<std::int64_t>(2 * child_work) + domain.cells())) break;
    parents = std::move(children);
    if (generation % tuning::kGenerationsPerCycle == 0) {
      if (!elites[1].labels.empty()) parents[random.below(2)] = std::move(elites[1]);
      elites = {RatedColoring(), std::move(elites[0])};
    }
    if (are_alike(parents[0].labels, parents[1].labels, colors))
      parents[1].labels = random_labels(domain, random);
  }
  labels = std::move(best.labels);
}

}  // namespace pqqa
