#include <algorithm>
#include <numeric>
#include <utility>

#include "pqqa/problems/graph/derive.hpp"
#include "pqqa/problems/multilevel/coarsen.hpp"

namespace pqqa {
namespace {

class Clusterer {
 public:
  Clusterer(const Graph& graph, const Labels& classes, double heaviest, Random& random)
      : graph_(graph),
        classes_(classes),
        heaviest_(heaviest),
        random_(random),
        cluster_of_(graph.nodes()),
        favourites_(graph.nodes(), -1),
        sizes_(graph.nodes(), 1),
        links_(graph.nodes()) {
    std::iota(cluster_of_.begin(), cluster_of_.end(), 0);
    for (Node node = 0; node < graph.nodes(); ++node) weights_.push_back(graph.node_weight(node));
  }

  std::vector<Node> run() {
    constexpr int kPasses = 3;
    std::vector<Node> order = random_.permutation(graph_.nodes());
    // Leaves choose first, so that hubs do not fill each other's clusters.
    std::ranges::stable_sort(order, {}, [&](Node node) {
      return std::bit_width(static_cast<unsigned>(graph_.degree(node)));
    });
    for (int pass = 0; pass < kPasses; ++pass) {
      for (const Node node : order) choose(node);
    }
    gather_singles(order);
    return std::move(cluster_of_);
  }

 private:
  [[nodiscard]] bool fits(Node node, Node cluster) const {
    return weights_[cluster] + graph_.node_weight(node) <= heaviest_;
  }

  void join(Node node, Node cluster) {
    const Node old = std::exchange(cluster_of_[node], cluster);
    weights_[old] -= graph_.node_weight(node);
    weights_[cluster] += graph_.node_weight(node);
    --sizes_[old];
    ++sizes_[cluster];
  }

  void choose(Node node) {
    graph_.for_each_neighbor(node, [&](Node neighbor, double weight) {
      if (classes_[neighbor] == classes_[node]) links_[cluster_of_[neighbor]] += weight;
    });
    Node chosen = cluster_of_[node];
    double strongest = std::max(std::exchange(links_[chosen], 0), 0.0);
    double strongest_of_all = 0;
    for (const Node neighbor : graph_.neighbors(node)) {
      const Node cluster = cluster_of_[neighbor];
      if (links_[cluster] == 0) continue;
      const double link = std::exchange(links_[cluster], 0) * (0.995 + 0.01 * random_.uniform());
      if (link > strongest_of_all) {
        strongest_of_all = link;
        favourites_[node] = cluster;
      }
      if (link > strongest && fits(node, cluster)) {
        strongest = link;
        chosen = cluster;
      }
    }
    if (chosen != cluster_of_[node]) join(node, chosen);
  }

  /// Those that a full cluster has turned away join each other, as do those without edges.
  void gather_singles(const std::vector<Node>& order) {
    std::vector<Node> waiting(graph_.nodes() + 1, -1);
    for (const Node node : order) {
      if (sizes_[cluster_of_[node]] > 1 || (favourites_[node] < 0 && graph_.degree(node) > 0))
        continue;
      Node& other = waiting[favourites_[node] + 1];
      if (other >= 0 && classes_[other] == classes_[node] && fits(node, cluster_of_[other])) {
        join(node, cluster_of_[std::exchange(other, -1)]);
      } else {
        other = node;
      }
    }
  }

  const Graph& graph_;
  const Labels& classes_;
  double heaviest_;
  Random& random_;
  std::vector<Node> cluster_of_;
  std::vector<Node> favourites_;  // the cluster that each would join if it had room
  std::vector<double> weights_;
  std::vector<Node> sizes_;
  std::vector<double> links_;  // scratch: edge weight from one node to each cluster
};

}  // namespace

std::optional<Coarsening> cluster(const Graph& graph, const Labels& classes, double heaviest,
                                  Random& random) {
  std::vector<Node> group_of = Clusterer(graph, classes, heaviest, random).run();
  std::vector<Node> numbers(graph.nodes(), -1);
  Node groups = 0;
  for (Node& group : group_of) {
    if (numbers[group] < 0) numbers[group] = groups++;
    group = numbers[group];
  }
  if (groups > graph.nodes() * kLeastShrinkage) return std::nullopt;
  return Coarsening{contract(graph, group_of, groups), std::move(group_of)};
}

}  // namespace pqqa
