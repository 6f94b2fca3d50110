#include <algorithm>
#include <utility>

#include "pqqa/core/solutions/node_sets.hpp"
#include "pqqa/core/specialists/edge_numbers.hpp"
#include "pqqa/core/specialists/sets.hpp"
#include "pqqa/core/specialists/tournament.hpp"
#include "pqqa/core/tuning/specialists.hpp"
#include "pqqa/optim/support/index_set.hpp"

namespace pqqa {
namespace {

/// After NuMVC, by Cai, Su, Luo and Sattar, with each node's pressure taken per weight.
class EdgeWeightSearch {
 public:
  EdgeWeightSearch(const Adjacency& conflicts, const std::vector<double>& weights, Labels members,
                   Random& random)
      : conflicts_(conflicts),
        weights_(weights),
        random_(random),
        edges_(conflicts),
        edge_weights_(edges_.count(), 1),
        broken_(edges_.count()),
        members_(std::move(members)),
        nodes_(conflicts.nodes()),
        outsiders_(conflicts.nodes()) {
    for (Node node = 0; node < conflicts.nodes(); ++node) {
      const double weight = weight_at(weights, node);
      nodes_[node].lightness = weight > 0 ? static_cast<float>(1 / weight) : 0;
      weight_ += members_[node] * weight;
    }
    reweigh(1);
  }

  void run(Labels& best, Effort& effort) {
    const double tolerance = 1e-9 * typical_weight(weights_);
    double best_weight = weight_;
    Node dropped = -1;
    while (effort.spend(std::exchange(work_, 0))) {
      ++step_;
      while (weight_ <= best_weight + tolerance) {
        if (outsiders_.lowest() < 0) return;
        flip(outsiders_.lowest());
      }
      if (dropped >= 0) rank(std::exchange(dropped, -1));
      if (broken_.size() == 0) {
        best_weight = weight_;
        best = members_;
        work_ += conflicts_.nodes() / 4;
        continue;
      }
      flip(dropped = choose_end(edges_.ends[broken_.items()[random_.below(broken_.size())]]));
      raise_weights();
    }
  }

 private:
  struct NodeState {
    std::int32_t pressure = 0;  // the weight of its edges to members
    float lightness = 0;
    std::uint32_t changed = 0;
    bool may_leave = true;  // a neighbour has changed since it joined
  };

  void rank(Node node) {
    const NodeState& state = nodes_[node];
    if (state.lightness > 0)
      outsiders_.set(node, static_cast<float>(state.pressure) * state.lightness, state.changed);
  }

  [[nodiscard]] Node choose_end(std::array<Node, 2> ends) const {
    const auto merit = [&](Node node) {
      const NodeState& state = nodes_[node];
      return std::tuple(state.may_leave, static_cast<float>(state.pressure) * state.lightness,
                        ~state.changed);
    };
    return ends[merit(ends[0]) < merit(ends[1]) ? 1 : 0];
  }

  /// A node that leaves is ranked only later, so that it cannot come straight back.
  void flip(Node node) {
    const std::int32_t joins = members_[node] ^= 1;
    const std::int32_t sign = 2 * joins - 1;
    weight_ += sign * weight_at(weights_, node);
    nodes_[node].changed = step_;
    nodes_[node].may_leave = false;
    if (joins != 0) outsiders_.set(node, Tournament::kAbsent, 0);
    for (auto arc = conflicts_.offsets[node]; arc < conflicts_.offsets[node + 1]; ++arc) {
      const Node neighbor = conflicts_.targets[arc];
      const std::int32_t edge = edges_.of_arc[arc];
      nodes_[neighbor].pressure += sign * edge_weights_[edge];
      nodes_[neighbor].may_leave = true;
      if (members_[neighbor] != 0) {
        broken_.assign(edge, joins != 0);
      } else {
        rank(neighbor);
      }
    }
    work_ += 20 * std::ssize(conflicts_.row(node)) + 60;
  }

  void raise_weights() {
    for (const std::int32_t edge : broken_.items()) {
      ++edge_weights_[edge];
      for (const Node end : edges_.ends[edge]) ++nodes_[end].pressure;
    }
    work_ += 4 * std::int64_t{broken_.size()};
    total_ += broken_.size();
    // A hub's pressure must fit its integer.
    constexpr double kLargestTotal = 1 << 30;
    const double heaviest = tuning::kHeaviestEdges * conflicts_.nodes() * edges_.count();
    if (total_ > std::min(heaviest, kLargestTotal)) reweigh(tuning::kKeptEdgeWeight);
  }

  void reweigh(double factor) {
    total_ = 0;
    for (NodeState& state : nodes_) state.pressure = 0;
    for (std::int32_t edge = 0; edge < edges_.count(); ++edge) {
      const std::int32_t weight = edge_weights_[edge] =
          std::max(static_cast<std::int32_t>(factor * edge_weights_[edge]), 1);
      const auto [first, second] = edges_.ends[edge];
      nodes_[first].pressure += weight * members_[second];
      nodes_[second].pressure += weight * members_[first];
      total_ += weight;
    }
    for (Node node = 0; node < conflicts_.nodes(); ++node) {
      if (members_[node] == 0) rank(node);
    }
    work_ += 10 * conflicts_.arcs();
  }

  const Adjacency& conflicts_;
  const std::vector<double>& weights_;
  Random& random_;
  EdgeNumbers edges_;
  std::vector<std::int32_t> edge_weights_;
  IndexSet broken_;
  Labels members_;
  std::vector<NodeState> nodes_;
  Tournament outsiders_;
  double weight_ = 0;
  double total_ = 0;
  std::uint32_t step_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

void search_by_edge_weights(const Adjacency& conflicts, const std::vector<double>& weights,
                            Labels& members, Effort& effort) {
  EdgeWeightSearch(conflicts, weights, members, effort.random()).run(members, effort);
}

}  // namespace pqqa
