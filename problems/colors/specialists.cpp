#include "pqqa/core/tuning/specialists.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/colors/searches.hpp"

namespace pqqa {

std::vector<Specialist> coloring_specialists(const Graph& graph, int colors) {
  if (colors < 2 || graph.edges() == 0) return {};
  const auto from_scratch = [&](auto search, double longest_round) {
    const auto run = [=](Attempt& attempt, double work) {
      Effort effort = attempt.effort(work);
      Labels labels = random_labels(categorical(graph.nodes(), colors), effort.random());
      search(graph, colors, labels, effort);
      return Proposal{.polished = std::move(labels)};
    };
    return Specialist{run, longest_round};
  };
  return {from_scratch(recolor_by_edge_weights, tuning::kLongRound / 2),
          from_scratch(recolor_partially, tuning::kLongRound / 2),
          from_scratch(recolor_by_crossover, tuning::kLongRound)};
}

}  // namespace pqqa
