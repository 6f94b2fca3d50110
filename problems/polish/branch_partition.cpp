#include <algorithm>
#include <limits>
#include <numeric>

#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/polish/local_search.hpp"

namespace pqqa {
namespace {

class PartitionBranching {
 public:
  PartitionBranching(const Graph& graph, int parts, double capacity, Labels& best, Effort& effort)
      : graph_(graph),
        parts_(parts),
        capacity_(capacity),
        best_(best),
        effort_(effort),
        labels_(graph.nodes(), -1),
        loads_(parts),
        links_(graph.nodes(), std::vector<double>(parts)) {
    if (Assignment(graph, parts, capacity, best).is_feasible()) least_ = cut_weight(graph, best);
    choose_order();
  }

  /// Places the nodes from `depth` on. Empty parts are alike, so only the first of them is tried.
  void place(Node depth, int used, double cut) {
    const Node left = graph_.nodes() - depth;
    if (parts_ - used > left || cut + still_to_cut(depth) >= least_) return;
    if (left == 0) {
      least_ = cut;
      best_ = labels_;
      return;
    }
    const Node node = order_[depth];
    const double linked = std::reduce(links_[node].begin(), links_[node].end());
    for (int part = 0; part <= used && part < parts_; ++part) {
      const double load = loads_[part];
      if (load + graph_.node_weight(node) > capacity_) continue;
      if (!effort_.spend(20 + 2 * left * parts_)) return;
      loads_[part] += graph_.node_weight(node);
      link(node, part, 1);
      place(depth + 1, std::max(used, part + 1), cut + linked - links_[node][part]);
      link(node, part, -1);
      loads_[part] = load;
    }
  }

 private:
  /// Each node is the one most tied to those before it, so that cuts show early.
  void choose_order() {
    order_ = effort_.random().permutation(graph_.nodes());
    std::vector<double> ties(graph_.nodes());
    std::vector<bool> placed(graph_.nodes());
    double negative = 0;
    graph_.for_each_edge([&](Node, Node, double weight) { negative += std::min(weight, 0.0); });
    for (auto next = order_.begin(); next != order_.end(); ++next) {
      negative_among_.push_back(negative);
      std::iter_swap(next, std::ranges::max_element(next, order_.end(), {}, [&](Node node) {
                       return std::pair(ties[node], graph_.node_weight(node));
                     }));
      placed[*next] = true;
      graph_.for_each_neighbor(*next, [&](Node other, double weight) {
        ties[other] += std::abs(weight);
        if (!placed[other]) negative -= std::min(weight, 0.0);
      });
    }
    negative_among_.push_back(0);
  }

  void link(Node node, int part, int sign) {
    labels_[node] = sign > 0 ? part : -1;
    graph_.for_each_neighbor(
        node, [&](Node other, double weight) { links_[other][part] += sign * weight; });
  }

  /// At best, each node that is left joins the part with room that it is most tied to.
  [[nodiscard]] double still_to_cut(Node depth) const {
    double cut = negative_among_[depth];
    for (Node at = depth; at < graph_.nodes(); ++at) {
      const Node node = order_[at];
      double kept = -std::numeric_limits<double>::infinity();
      for (int part = 0; part < parts_; ++part) {
        cut += links_[node][part];
        if (loads_[part] + graph_.node_weight(node) > capacity_) continue;
        kept = std::max(kept, links_[node][part]);
      }
      cut -= kept;
    }
    return cut;
  }

  const Graph& graph_;
  int parts_;
  double capacity_;
  Labels& best_;
  Effort& effort_;
  Labels labels_;
  std::vector<Node> order_;
  std::vector<double> negative_among_;  // the nodes from each depth on
  std::vector<double> loads_;
  std::vector<std::vector<double>> links_;  // edge weight from each node to each part
  double least_ = std::numeric_limits<double>::infinity();
};

}  // namespace

void branch_partition(const Graph& graph, int parts, double capacity, Labels& labels,
                      Effort& effort) {
  PartitionBranching(graph, parts, capacity, labels, effort).place(0, 0, 0);
}

}  // namespace pqqa
