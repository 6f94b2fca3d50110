#include "pqqa/problems/sets/branch_clique.hpp"

#include <algorithm>

#include "pqqa/core/specialists/bit_matrix.hpp"

namespace pqqa {
namespace {

class CliqueBrancher {
 public:
  CliqueBrancher(const Graph& graph, double needed, Effort& effort)
      : graph_(graph), rows_(*graph.adjacency()), needed_(needed), effort_(effort) {}

  BranchedClique run() {
    Bits all(rows_.words());
    for (Node node = 0; node < graph_.nodes(); ++node) {
      if (graph_.node_weight(node) > 0) flip_bit(all, node);
    }
    const bool is_complete = extend(std::move(all), 0);
    return {std::move(best_), is_complete};
  }

 private:
  struct Branch {
    Node node;
    double bound;  // on a clique among this node and those before
  };

  /// Colours the candidates. A clique has at most one node of each colour.
  [[nodiscard]] std::vector<Branch> branches_of(Bits uncolored) const {
    std::vector<Branch> branches;
    Bits open;
    for (double below = 0; std::ranges::any_of(uncolored, std::identity());
         below = branches.back().bound) {
      open = uncolored;
      double heaviest = 0;
      for (std::size_t word = 0; word < open.size(); ++word) {
        while (open[word] != 0) {
          const Node node = static_cast<Node>(64 * word) + std::countr_zero(open[word]);
          flip_bit(open, node);
          flip_bit(uncolored, node);
          for (std::size_t rest = word; rest < open.size(); ++rest)
            open[rest] &= ~rows_.row(node)[rest];
          heaviest = std::max(heaviest, graph_.node_weight(node));
          branches.push_back({node, below + heaviest});
        }
      }
    }
    return branches;
  }

  /// False if the effort ran out.
  bool extend(Bits candidates, double weight) {
    std::vector<Branch> branches = branches_of(candidates);
    if (branches.empty() && weight > needed_) {
      needed_ = weight;
      Labels& members = best_.emplace(graph_.nodes());
      for (const Node node : clique_) members[node] = 1;
    }
    if (!effort_.spend(100 + std::ssize(branches) * (5 + std::ssize(candidates)))) return false;
    for (; !branches.empty() && weight + branches.back().bound > needed_; branches.pop_back()) {
      const Node node = branches.back().node;
      flip_bit(candidates, node);
      Bits common(candidates.size());
      std::ranges::transform(candidates, rows_.row(node), common.begin(), std::bit_and());
      clique_.push_back(node);
      if (!extend(std::move(common), weight + graph_.node_weight(node))) return false;
      clique_.pop_back();
    }
    return true;
  }

  const Graph& graph_;
  BitMatrix rows_;
  double needed_;
  Effort& effort_;
  std::vector<Node> clique_;
  std::optional<Labels> best_;
};

}  // namespace

BranchedClique branch_clique(const Graph& graph, double needed, Effort& effort) {
  return CliqueBrancher(graph, needed, effort).run();
}

}  // namespace pqqa
