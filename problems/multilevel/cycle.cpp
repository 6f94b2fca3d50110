#include "pqqa/problems/multilevel/cycle.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/tuning/specialists.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/anneal_parts.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/multilevel/balance.hpp"
#include "pqqa/problems/multilevel/coarsen.hpp"
#include "pqqa/problems/multilevel/flow_borders.hpp"
#include "pqqa/problems/multilevel/two_way.hpp"
#include "pqqa/problems/polish/local_search.hpp"
#include "pqqa/problems/tuning/settings.hpp"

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

double entries_of(const Graph& graph) {
  return graph.nodes() + 2 * static_cast<double>(graph.edges());
}

bool has_hubs(const Graph& graph) {
  double squares = 0;
  for (Node node = 0; node < graph.nodes(); ++node) squares += std::pow(graph.degree(node), 2);
  return squares * graph.nodes() > tuning::kHubSkew * std::pow(2 * graph.edges(), 2);
}

class Cycle {
 public:
  /// With `work`, it anneals all parts at once, and else the borders between two.
  Cycle(const Level& finest, Attempt& attempt, bool by_clusters, std::optional<double> work)
      : finest_(finest), attempt_(attempt), by_clusters_(by_clusters), work_(work) {}

  Proposal run() {
    if (!descend()) return {};
    flows_ = finest_.graph.edges() <= tuning::kMostFlowEdgesPerNode * finest_.graph.nodes() &&
             (!by_clusters_ || attempt_.random().uniform() < tuning::kFlowingClusterShare);
    if (work_)
      heat_ = tuning::drawn_from(tuning::kPartHeats, attempt_.random()) *
              (labels_.empty() ? 1 : tuning::kRecombiningHeat);
    for (const Coarsening& level : levels_) total_size_ += size_of(level.graph);
    for (; !levels_.empty(); levels_.pop_back()) {
      Level level = finest_;
      level.graph = levels_.back().graph;
      if (labels_.empty()) labels_ = first_partition(level);
      if (levels_.size() == 1) break;
      // Heavy nodes cannot meet a tight bound; the finer levels make up for it.
      level.capacity = std::max(level.capacity, total_node_weight(level.graph) / level.parts +
                                                    typical_node_weight(level.graph));
      if (!attempt_.stopped()) labels_ = improve(level, labels_).polished;
      labels_ = gather(labels_, levels_.back().group_of);
    }
    return improve(finest_, std::move(labels_));
  }

 private:
  /// Levels share the work by this.
  static double size_of(const Graph& graph) { return std::sqrt(graph.nodes()); }

  /// False if the run stops first.
  bool descend() {
    Random& random = attempt_.random();
    const auto& elites = attempt_.elites();
    Labels classes(finest_.graph.nodes());
    if (attempt_.options().cooperate && elites.size() > 2 &&
        random.uniform() < (work_ ? tuning::kRecombiningShare : 0.5)) {
      const std::size_t first = random.below(elites.size());
      const std::size_t second = random.below(elites.size());
      labels_ = *elites[std::min(first, second)];
      classes = overlay(labels_, *elites[std::max(first, second)]);
    }

    // No one size suits all graphs.
    const double coarsest_nodes =
        finest_.parts * (work_ ? tuning::drawn_from(tuning::kCoarsestPerPart, random)
                               : 15 * (1 + 3 * random.uniform()));
    const double growth = by_clusters_ ? tuning::drawn_from(tuning::kClusterGrowths, random) : 0;
    const double heaviest = 2 * total_node_weight(finest_.graph) / coarsest_nodes;
    levels_.push_back({finest_.graph, {}});
    while (levels_.back().graph.nodes() > coarsest_nodes) {
      if (attempt_.stopped()) return false;
      const Graph& graph = levels_.back().graph;
      auto coarser = by_clusters_
                         ? cluster(graph, classes,
                                   std::min(heaviest, growth * typical_node_weight(graph)), random)
                         : coarsen(graph, classes, heaviest, random);
      if (!coarser) break;
      classes = scatter(classes, coarser->group_of, coarser->graph.nodes());
      if (!labels_.empty()) labels_ = scatter(labels_, coarser->group_of, coarser->graph.nodes());
      levels_.push_back(std::move(*coarser));
    }
    return true;
  }

  Labels first_partition(const Level& level) {
    if (!work_) return bisect_recursively(level, attempt_);
    Labels labels = slice_breadth_first(level.graph, level.parts);
    anneal_all(level, 2 * heat_, labels);
    return labels;
  }

  void anneal_all(const Level& level, double heat, Labels& labels) {
    Effort effort = attempt_.effort(0);
    anneal_parts(level.graph, level.parts, level.capacity, heat, work_on(level), labels, effort);
  }

  [[nodiscard]] double work_on(const Level& level) const {
    return *work_ * size_of(level.graph) / total_size_;
  }

  Labels flowed(const Level& level, Labels labels) {
    if (!flows_) return labels;
    const double work = work_ ? tuning::kFlowWorkShare * work_on(level)
                              : tuning::kFlowWorkPerEntry * entries_of(level.graph);
    const double share = std::min(tuning::kMostFlowEntries / entries_of(finest_.graph), 1.0);
    attempt_.polish(
        [&](Effort& /*unmetered*/) { flow_borders(level, labels, attempt_, work * share); });
    return labels;
  }

  /// Anneals and polishes one level, and keeps the outcome unless it is worse than `labels`.
  Proposal improve(const Level& level, Labels labels) {
    const Graph& graph = level.graph;
    const int parts = level.parts;
    const double capacity = level.capacity;
    const auto polished = [&](Labels candidate) {
      attempt_.polish(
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

    Labels annealed = labels;
    rebalance(graph, parts, capacity, labels);
    if (!attempt_.anneals()) return {labels, polished(labels)};
    if (work_) {
      anneal_all(level, heat_, annealed);
    } else {
      anneal_borders(level, annealed = labels, attempt_);
    }
    if (attempt_.stopped()) return {labels, labels};
    rebalance(graph, parts, capacity, annealed);
    const Labels redrawn = flowed(level, annealed);
    if (work_)
      return {.polished = better(labels, levels_.size() == 1 ? polished(redrawn) : redrawn)};
    return {better(labels, annealed), better(polished(labels), polished(redrawn))};
  }

  const Level& finest_;
  Attempt& attempt_;
  bool by_clusters_;
  std::optional<double> work_;
  bool flows_ = false;
  double heat_ = 0;
  double total_size_ = 0;
  std::vector<Coarsening> levels_;
  Labels labels_;
};

}  // namespace

Proposal multilevel_cycle(const Level& finest, Attempt& attempt) {
  // Around hubs each border spans the graph, and annealing them pair by pair takes many seconds.
  if (attempt.options().polish && attempt.anneals() && finest.stiffness == 1 &&
      has_hubs(finest.graph))
    return Cycle(finest, attempt, /*by_clusters=*/true,
                 static_cast<double>(attempt.steps()) * entries_of(finest.graph))
        .run();
  return Cycle(finest, attempt, /*by_clusters=*/false, std::nullopt).run();
}

std::vector<Specialist> partition_specialists(const Level& finest) {
  std::vector<Specialist> specialists;
  for (const bool by_clusters : {true, false}) {
    const auto search = [=](Attempt& attempt, double work) {
      const double least = std::min(tuning::kLeastCycleWorkPerEntry * entries_of(finest.graph),
                                    tuning::kAmpleCycleWork);
      return Cycle(finest, attempt, by_clusters, std::max(work, least)).run();
    };
    specialists.push_back({search, tuning::kShortRound, /*builds_on_best=*/true});
  }
  return specialists;
}

}  // namespace pqqa
