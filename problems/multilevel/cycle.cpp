#include "pqqa/problems/multilevel/cycle.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/multilevel/balance.hpp"
#include "pqqa/problems/multilevel/coarsen.hpp"
#include "pqqa/problems/multilevel/two_way.hpp"
#include "pqqa/problems/polish/local_search.hpp"

namespace pqqa {
namespace {

/// One class for each pair of labels that occurs.
Labels overlay(const Labels& first, const Labels& second) {
  std::map<std::pair<std::int32_t, std::int32_t>, std::int32_t> classes;
  Labels overlaid(first.size());
  for (std::size_t i = 0; i < first.size(); ++i) {
    overlaid[i] = classes.try_emplace({first[i], second[i]}, std::ssize(classes)).first->second;
  }
  return overlaid;
}

/// Anneals and polishes one level, and keeps the outcome unless it is worse than `labels`.
Proposal improve(const Level& level, Labels labels, Attempt& attempt) {
  const Graph& graph = level.graph;
  const int parts = level.parts;
  const double capacity = level.capacity;
  const auto polished = [&](Labels candidate) {
    attempt.polish(
        [&](Effort& effort) { refine_partition(graph, parts, capacity, candidate, effort); });
    return candidate;
  };
  const auto better = [&](Labels old, Labels fresh) {
    const auto rank = [&](Labels& candidate) {
      return std::pair(Assignment(graph, parts, capacity, candidate).overload(),
                       cut_weight(graph, candidate));
    };
    return rank(fresh) <= rank(old) ? fresh : old;
  };

  rebalance(graph, parts, capacity, labels);
  if (!attempt.anneals()) return {labels, polished(labels)};
  Labels annealed = labels;
  anneal_borders(level, annealed, attempt);
  if (attempt.stopped()) return {labels, labels};
  rebalance(graph, parts, capacity, annealed);
  return {better(labels, annealed), better(polished(labels), polished(annealed))};
}

}  // namespace

Proposal multilevel_cycle(const Level& finest, Attempt& attempt) {
  const Graph& graph = finest.graph;
  Random& random = attempt.random();
  const auto& elites = attempt.elites();
  Labels labels;
  Labels classes(graph.nodes());
  if (attempt.options().cooperate && elites.size() > 2 && random.uniform() < 0.5) {
    const std::size_t first = random.below(elites.size());
    const std::size_t second = random.below(elites.size());
    labels = *elites[std::min(first, second)];
    classes = overlay(labels, *elites[std::max(first, second)]);
  }

  const double coarsest_nodes = finest.parts * 15 * (1 + 3 * random.uniform());
  const double heaviest = 2 * total_node_weight(graph) / coarsest_nodes;
  std::vector<Coarsening> levels{{graph, {}}};
  while (levels.back().graph.nodes() > coarsest_nodes) {
    if (attempt.stopped()) return {};
    auto coarser = coarsen(levels.back().graph, classes, heaviest, random);
    if (!coarser) break;
    classes = scatter(classes, coarser->group_of, coarser->graph.nodes());
    if (!labels.empty()) labels = scatter(labels, coarser->group_of, coarser->graph.nodes());
    levels.push_back(std::move(*coarser));
  }

  for (; !levels.empty(); levels.pop_back()) {
    Level level = finest;
    level.graph = levels.back().graph;
    if (labels.empty()) labels = bisect_recursively(level, attempt);
    if (levels.size() == 1) break;
    // Heavy nodes cannot meet a tight bound; the finer levels make up for it.
    level.capacity = std::max(level.capacity, total_node_weight(graph) / level.parts +
                                                  1 * typical_node_weight(level.graph));
    if (!attempt.stopped()) labels = improve(level, labels, attempt).polished;
    labels = gather(labels, levels.back().group_of);
  }
  return improve(finest, std::move(labels), attempt);
}

}  // namespace pqqa
