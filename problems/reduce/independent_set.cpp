#include <algorithm>

#include "pqqa/core/effort.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/reduce/reduced_graph.hpp"
#include "pqqa/problems/reduce/shrinking_graph.hpp"

namespace pqqa {
namespace {

constexpr Node kLowDegree = 6;
// A fold copies one neighbour's row into the other's; a limit keeps the whole linear.
constexpr Node kLongestFoldedRow = 64;

/// How to label a removed node: as `source`, or as its opposite. No source counts as label 0.
struct Rule {
  Node node;
  Node source;
  bool opposite;
};

class Reducer {
 public:
  explicit Reducer(const Graph& graph) : graph_(graph, kLowDegree) {}

  ShrinkingGraph& graph() { return graph_; }
  std::vector<Rule>& rules() { return rules_; }
  [[nodiscard]] double offset() const { return offset_; }

  void visit(Node node) {
    neighbors_.clear();
    double rivals = 0;
    for (const auto& link : graph_.links(node)) {
      neighbors_.push_back(link.to);
      rivals += std::max(graph_.node_weight(link.to), 0.0);
    }
    const double weight = graph_.node_weight(node);
    if (weight <= 0) {
      graph_.remove(node);
    } else if (weight >= rivals) {
      for (const Node neighbor : neighbors_) graph_.remove(neighbor);
      settle({node, -1, true}, weight);
    } else if (neighbors_.size() == 1) {
      // The leaf is taken unless its neighbour is, which is then worth that much less.
      graph_.set_node_weight(neighbors_[0], rivals - weight);
      settle({node, neighbors_[0], true}, weight);
    } else if (!remove_dominated(weight) && neighbors_.size() == 2) {
      fold(node, weight);
    }
  }

 private:
  void settle(const Rule& rule, double gain) {
    rules_.push_back(rule);
    offset_ += gain;
    graph_.remove(rule.node);
  }

  /// A neighbour that is no heavier and bars all the other neighbours can always give way.
  bool remove_dominated(double weight) {
    const auto dominated = std::find_if(neighbors_.begin(), neighbors_.end(), [&](Node rival) {
      return graph_.node_weight(rival) <= weight &&
             std::all_of(neighbors_.begin(), neighbors_.end(), [&](Node other) {
               return other == rival || graph_.adjacent(rival, other);
             });
    });
    if (dominated != neighbors_.end()) graph_.remove(*dominated);
    return dominated != neighbors_.end();
  }

  /// Some optimum takes either the node or both its neighbours, so the neighbours become one.
  void fold(Node node, double weight) {
    Node keep = neighbors_[0];
    Node drop = neighbors_[1];
    if (graph_.degree(keep) < graph_.degree(drop)) std::swap(keep, drop);
    if (weight < std::max(graph_.node_weight(keep), graph_.node_weight(drop)) ||
        graph_.degree(drop) > kLongestFoldedRow || graph_.adjacent(keep, drop)) {
      return;
    }
    settle({node, keep, true}, weight);
    for (const auto& link : graph_.links(drop)) graph_.connect(keep, link.to, 1);
    graph_.set_node_weight(keep, graph_.node_weight(keep) + graph_.node_weight(drop) - weight);
    settle({drop, keep, false}, 0);
  }

  ShrinkingGraph graph_;
  std::vector<Rule> rules_;
  std::vector<Node> neighbors_;
  double offset_ = 0;
};

}  // namespace

std::optional<ReducedGraph> reduce_independent_set(const Graph& graph, Control& control) {
  if (!ShrinkingGraph::has_low_degree(graph, kLowDegree)) return std::nullopt;
  Reducer reducer(graph);
  ShrinkingGraph& shrinking = reducer.graph();
  Effort effort(0, 0, control);
  for (auto node = shrinking.next(); node && effort.proceed(200); node = shrinking.next()) {
    reducer.visit(*node);
  }
  std::vector<Node> kept = shrinking.remaining();
  if (std::ssize(kept) == graph.nodes() || control.stopped()) return std::nullopt;

  auto lift = [rules = std::move(reducer.rules()), kept,
               nodes = graph.nodes()](const Labels& kernel) {
    Labels members = scatter(kernel, kept, nodes);
    for (auto rule = rules.rbegin(); rule != rules.rend(); ++rule) {
      const bool source = rule->source >= 0 && members[rule->source] == 1;
      members[rule->node] = source != rule->opposite ? 1 : 0;
    }
    return members;
  };
  return ReducedGraph{shrinking.kernel(ShrinkingGraph::Weights::nodes), std::move(kept),
                      reducer.offset(), std::move(lift)};
}

}  // namespace pqqa
