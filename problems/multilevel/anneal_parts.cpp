#include "pqqa/problems/multilevel/anneal_parts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

class PartAnnealer {
 public:
  PartAnnealer(const Graph& graph, int parts, double capacity, Labels& labels, Random& random)
      : graph_(graph),
        pattern_(*graph.adjacency()),
        parts_(parts),
        capacity_(capacity),
        labels_(labels),
        random_(random),
        loads_(part_loads(graph, parts, labels)),
        onsets_(parts, capacity),
        nodes_(graph.nodes()),
        border_(graph.nodes()),
        work_(4 * pattern_.arcs()) {
    for (Node node = 0; node < graph.nodes(); ++node) {
      NodeState& state = nodes_[node];
      if (graph.degree(node) > std::max(kLongestSummedRow, parts / 8)) {
        state.row = std::ssize(links_);
        links_.resize(links_.size() + parts);
      }
      graph.for_each_neighbor(node, [&](Node neighbor, double weight) {
        state.strangers += labels[neighbor] != labels[node] ? 1 : 0;
        if (state.row >= 0) links_[state.row + labels[neighbor]] += weight;
      });
      border_.assign(node, state.strangers > 0);
    }
  }

  void run(double hottest, double work, Effort& effort) {
    const double node_weight = typical_node_weight(graph_);
    const double widest = std::max(tuning::kWidestOverload * capacity_, node_weight);
    for (double done = 0; done < work;) {
      const double progress = done / work;
      temperature_ = hottest * std::lerp(1, tuning::kLastPartHeat, progress);
      // The loads stray from the capacity by about this much.
      const double width = widest * std::pow(node_weight / 2 / widest, progress * progress);
      stiffness_ = temperature_ / (2 * width * width);
      const Node tries = std::clamp(border_.size(), 64, 4096);
      for (Node i = 0; i < tries; ++i) try_move(i % 8 == 0 || border_.size() == 0);
      const double rate = tuning::kPartPriceRate * tries / std::max(border_.size(), tries);
      for (int part = 0; part < parts_; ++part)
        onsets_[part] = std::min(onsets_[part] - rate * (loads_[part] - capacity_), capacity_);
      work_ += 100 + 2 * parts_;
      done += static_cast<double>(work_);
      if (!effort.proceed(std::exchange(work_, 0))) return;
    }
  }

 private:
  static constexpr int kLongestSummedRow = 6;

  struct NodeState {
    std::int64_t row = -1;  // in `links_`; a node of low degree adds its edges up anew
    Node strangers = 0;     // neighbours in other parts
  };

  [[nodiscard]] double charge(std::int32_t part, double added) const {
    const double excess = std::max(loads_[part] + added - onsets_[part], 0.0);
    return excess * excess;
  }

  double cut_rise(Node node, std::int32_t from, std::int32_t to) {
    if (const std::int64_t row = nodes_[node].row; row >= 0)
      return links_[row + from] - links_[row + to];
    double rise = 0;
    graph_.for_each_neighbor(node, [&](Node neighbor, double weight) {
      const std::int32_t part = labels_[neighbor];
      rise += weight * (static_cast<int>(part == from) - static_cast<int>(part == to));
    });
    work_ += 2 * graph_.degree(node);
    return rise;
  }

  /// The part of a random neighbour, or of the next that is a stranger.
  std::int32_t near_part(Node node) {
    constexpr int kMostLooks = 4;
    const std::span<const Node> row = pattern_.row(node);
    std::size_t at = random_.below(row.size());
    for (int look = 0; look < kMostLooks && labels_[row[at]] == labels_[node]; ++look)
      at = at + 1 < row.size() ? at + 1 : 0;
    return labels_[row[at]];
  }

  /// A jump takes any node to any part, which is how a full part sheds its loose ends.
  void try_move(bool jumps) {
    const Node node =
        jumps ? random_.below(graph_.nodes()) : border_.items()[random_.below(border_.size())];
    const std::int32_t from = labels_[node];
    const std::int32_t to = jumps ? random_.below(parts_) : near_part(node);
    work_ += 30;
    if (to == from) return;
    const double weight = graph_.node_weight(node);
    const double rise =
        cut_rise(node, from, to) +
        stiffness_ * (charge(to, weight) - charge(to, 0) + charge(from, -weight) - charge(from, 0));
    constexpr double kHopeless = 12;
    if (rise > kHopeless * temperature_) return;
    if (rise > 0 && random_.uniform() >= std::exp(static_cast<float>(-rise / temperature_))) return;
    loads_[from] -= weight;
    loads_[to] += weight;
    move(node, from, to);
  }

  void move(Node node, std::int32_t from, std::int32_t to) {
    labels_[node] = to;
    Node strangers = 0;
    graph_.for_each_neighbor(node, [&](Node neighbor, double weight) {
      NodeState& state = nodes_[neighbor];
      if (state.row >= 0) {
        links_[state.row + from] -= weight;
        links_[state.row + to] += weight;
      }
      const std::int32_t part = labels_[neighbor];
      const Node change = static_cast<int>(part == from) - static_cast<int>(part == to);
      strangers += part != to ? 1 : 0;
      const bool was_inside = state.strangers == 0;
      state.strangers += change;
      if (was_inside != (state.strangers == 0)) border_.assign(neighbor, was_inside);
    });
    nodes_[node].strangers = strangers;
    border_.assign(node, strangers > 0);
    work_ += 5 * graph_.degree(node) + 30;
  }

  const Graph& graph_;
  const Adjacency& pattern_;
  int parts_;
  double capacity_;
  Labels& labels_;
  Random& random_;
  std::vector<double> loads_;
  std::vector<double> onsets_;  // the load from which a part charges; it sinks while that is full
  std::vector<NodeState> nodes_;
  std::vector<double> links_;  // a node's edge weight to each part
  IndexSet border_;
  double temperature_ = 0;
  double stiffness_ = 0;
  std::int64_t work_;
};

}  // namespace

void anneal_parts(const Graph& graph, int parts, double capacity, double heat, double work,
                  Labels& labels, Effort& effort) {
  PartAnnealer(graph, parts, capacity, labels, effort.random())
      .run(heat * typical_pull(graph), work, effort);
}

}  // namespace pqqa
