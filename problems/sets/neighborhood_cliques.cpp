#include "pqqa/problems/sets/neighborhood_cliques.hpp"

#include <algorithm>

#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/graph/derive.hpp"
#include "pqqa/problems/graph/greedy.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/mis.hpp"
#include "pqqa/problems/sets/branch_clique.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {

Proposal search_neighborhoods(const Graph& graph, Attempt& attempt) {
  const Degeneracy degeneracy(graph);
  double best = member_weight(graph, *attempt.elites().front());
  Proposal proposal{.is_proof = true};
  // As much work as annealing the whole graph would be.
  Effort effort = attempt.effort(static_cast<double>(attempt.steps()) *
                                 (graph.nodes() + static_cast<double>(graph.edges()) / 8));

  std::vector<Node> later;
  for (const Node first : attempt.random().permutation(graph.nodes())) {
    const double needed = best - graph.node_weight(first);
    double available = 0;
    std::int64_t arcs = graph.degree(first) + 1;
    later.clear();
    for (const Node neighbor : graph.neighbors(first)) {
      if (degeneracy.position[neighbor] < degeneracy.position[first]) continue;
      later.push_back(neighbor);
      available += std::max(graph.node_weight(neighbor), 0.0);
      arcs += graph.degree(neighbor);
    }
    if (available <= needed || graph.node_weight(first) <= 0) continue;
    if (!effort.spend(4 * arcs)) {
      proposal.is_proof = false;
      break;
    }
    const Graph around = induced_subgraph(graph, later);
    if (heaviest_per_class(around, greedy_coloring(around, Degeneracy(around))) <= needed) continue;

    const std::int64_t steps = std::min<std::int64_t>(attempt.steps(), 20 * around.nodes() + 200);
    const auto take = [&](const Labels& members) {
      proposal.polished = scatter(members, later, graph.nodes());
      proposal.polished[first] = 1;
      best = member_weight(graph, proposal.polished);
    };
    const std::int64_t work = steps * (around.nodes() + 200);
    BranchedClique branched;
    attempt.polish([&](Effort& /*unmetered*/) {
      Effort own = effort.part(tuning::kCliqueBranchingShare * static_cast<double>(work));
      branched = branch_clique(around, needed, own);
    });
    if (branched.members) take(*branched.members);
    if (branched.is_complete) continue;

    proposal.is_proof = false;
    const Summary outcome = attempt.search(MaxIndependentSet(complement(around)), steps);
    effort.spend(2 * work);
    if (outcome.objective + graph.node_weight(first) <= best) continue;
    take(outcome.labels);
    if (outcome.objective_before_polish == outcome.objective) proposal.annealed = proposal.polished;
  }
  return proposal;
}

}  // namespace pqqa
