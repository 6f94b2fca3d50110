#include "pqqa/core/specialists/sets.hpp"

#include <algorithm>

#include "pqqa/core/solutions/node_sets.hpp"
#include "pqqa/core/tuning/specialists.hpp"

namespace pqqa {
namespace {

/// Empty unless the nodes weigh alike, and even a greedy set meets most of the cliques.
std::vector<std::vector<Node>> telling_cliques(const Adjacency& conflicts,
                                               const std::vector<double>& weights) {
  if (std::ranges::adjacent_find(weights, std::not_equal_to()) != weights.end()) return {};
  auto cliques = cover_by_cliques(conflicts, tuning::kCoveringWork);
  Labels greedy(conflicts.nodes());
  make_maximal_set(conflicts, weights, greedy);
  const auto met = static_cast<double>(std::ranges::count(greedy, 1));
  if (met < tuning::kLeastCliquesMet * static_cast<double>(cliques.size())) cliques.clear();
  return cliques;
}

}  // namespace

std::vector<Specialist> set_specialists(const std::shared_ptr<const Adjacency>& conflicts,
                                        const std::vector<double>& weights) {
  const double nodes = conflicts->nodes();
  const auto arcs = static_cast<double>(conflicts->arcs());
  if (arcs == 0) return {};
  const auto from_best = [&](auto improve, double longest_round) {
    const auto search = [=](Attempt& attempt, double work) {
      Effort effort = attempt.effort(work);
      Labels members = *attempt.elites().front();
      make_maximal_set(*conflicts, weights, members);
      improve(*conflicts, weights, members, effort);
      return Proposal{.polished = std::move(members)};
    };
    return Specialist{search, longest_round, /*builds_on_best=*/true};
  };
  const auto from_scratch = [](auto build) {
    const auto search = [=](Attempt& attempt, double work) {
      Effort effort = attempt.effort(work);
      return Proposal{.polished = build(effort)};
    };
    return Specialist{search, tuning::kShortRound};
  };

  const Specialist insertions = from_best(anneal_insertions, tuning::kShortRound);
  if (arcs < tuning::kLeastDenseSets * nodes * nodes)
    return {insertions, from_best(search_by_edge_weights, tuning::kLongRound / 2)};
  const auto cliques = telling_cliques(*conflicts, weights);
  return {insertions, from_scratch([=](Effort& effort) {
            return cliques.empty() ? search_by_node_penalties(*conflicts, weights, effort)
                                   : search_by_cliques(*conflicts, cliques, effort);
          })};
}

}  // namespace pqqa
