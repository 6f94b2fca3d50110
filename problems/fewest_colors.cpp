#include "pqqa/problems/fewest_colors.hpp"

#include <algorithm>
#include <utility>

#include "pqqa/core/attempt.hpp"
#include "pqqa/problems/graph/greedy.hpp"
#include "pqqa/problems/graph/weights.hpp"

namespace pqqa {
namespace {

/// Closes the gaps between the colours in use, and returns how many there are.
int renumber(Labels& labels) {
  if (labels.empty()) return 0;
  Labels renamed(*std::max_element(labels.begin(), labels.end()) + 1);
  for (const auto label : labels) renamed[label] = 1;
  int count = 0;
  for (auto& name : renamed) count += std::exchange(name, count);
  for (auto& label : labels) label = renamed[label];
  return count;
}

int count_colors(Labels labels) { return renumber(labels); }

/// Gives the nodes of one colour, at random, the others on which they meet the fewest conflicts.
Labels without_one_color(const Graph& graph, Labels labels, int colors, Random& random) {
  const int dropped = random.below(colors);
  const int last = colors - 1;
  for (auto& label : labels) label = label == dropped ? last : label == last ? dropped : label;
  std::vector<Node> rivals;
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (labels[node] != last) continue;
    rivals.assign(colors, 0);
    for (const Node neighbor : graph.neighbors(node)) ++rivals[labels[neighbor]];
    labels[node] =
        static_cast<int>(std::min_element(rivals.begin(), rivals.end() - 1) - rivals.begin());
  }
  return labels;
}

}  // namespace

FewestColors::FewestColors(Graph graph) : graph_(std::move(graph)) {
  const Degeneracy degeneracy(graph_);
  greedy_ = greedy_coloring(graph_, degeneracy);
  const Labels clique = greedy_clique(graph_, degeneracy);
  clique_size_ = static_cast<double>(std::count(clique.begin(), clique.end(), 1));
}

Coloring FewestColors::with_greedy_colors() const {
  return {graph_, std::max(count_colors(greedy_), 1)};
}

Domain FewestColors::domain() const {
  return categorical(graph_.nodes(), std::max(graph_.nodes(), 1));
}

std::optional<Structure> FewestColors::structure() const {
  return with_greedy_colors().structure();
}

Score FewestColors::score(const Labels& labels) const {
  return {static_cast<double>(count_colors(labels)), count_conflicts(graph_, labels) == 0};
}

Metrics FewestColors::metrics(const Labels& labels) const {
  return {{"colors", count_colors(labels)}, {"conflicts", count_conflicts(graph_, labels)}};
}

std::optional<Settings> FewestColors::settings(Preset preset) const {
  return with_greedy_colors().settings(preset);
}

void FewestColors::repair(Labels& labels) const {
  std::vector<Node> clashing;
  graph_.for_each_edge([&](Node from, Node to, double /*weight*/) {
    if (labels[from] < 0 || labels[from] != labels[to]) return;
    labels[to] = -1;
    clashing.push_back(to);
  });
  color_first_fit(graph_, clashing, labels);
  renumber(labels);
}

Proposal FewestColors::propose(Attempt& attempt) const {
  Proposal proposal;
  Labels best = *attempt.elites().front();
  for (int colors = renumber(best); colors > clique_size_ && !attempt.stopped();
       colors = renumber(best)) {
    const Labels start = attempt.options().preset == Preset::paper
                             ? Labels()
                             : without_one_color(graph_, best, colors, attempt.random());
    const Summary outcome = attempt.search(Coloring(graph_, colors - 1), attempt.steps(), start);
    if (!outcome.feasible) break;
    proposal.polished = best = outcome.labels;
    if (outcome.objective_before_polish == 0) proposal.annealed = best;
  }
  return proposal;
}

}  // namespace pqqa
