#include <algorithm>
#include <limits>
#include <utility>

#include "pqqa/core/specialists/edge_numbers.hpp"
#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/colors/searches.hpp"

namespace pqqa {
namespace {

class WeightedRecolor {
 public:
  WeightedRecolor(const Graph& graph, int colors, const Labels& labels, Random& random)
      : pattern_(*graph.adjacency()),
        colors_(colors),
        random_(random),
        labels_(labels),
        edges_(pattern_),
        weights_(edges_.count(), 1),
        conflicts_(edges_.count()),
        pressures_(graph.nodes() * colors_),
        may_move_(graph.nodes(), 1),
        work_(10 * pattern_.arcs()) {
    for (std::int32_t edge = 0; edge < edges_.count(); ++edge) {
      const auto [first, second] = edges_.ends[edge];
      ++pressure(first, labels[second]);
      ++pressure(second, labels[first]);
      conflicts_.assign(edge, labels[first] == labels[second]);
    }
  }

  void run(Labels& best, Effort& effort) {
    std::int32_t fewest = conflicts_.size();
    bool best_unsaved = false;
    while (conflicts_.size() > 0 && effort.spend(std::exchange(work_, 0))) {
      Move move = best_gaining_move();
      if (move.node < 0) {
        if (std::exchange(best_unsaved, false)) best = labels_;
        raise_weights();
        const std::int32_t edge = conflicts_.items()[random_.below(conflicts_.size())];
        move = {.change = std::numeric_limits<std::int64_t>::max()};
        for (const Node end : edges_.ends[edge]) consider(end, move);
      }
      apply(move);
      if (conflicts_.size() < fewest) best_unsaved = true;
      if (conflicts_.size() > fewest) best_unsaved = false;
      fewest = std::min(fewest, conflicts_.size());
    }
    if (best_unsaved) best = labels_;
  }

 private:
  struct Move {
    Node node = -1;
    std::int32_t color = 0;
    std::int64_t change = 0;
  };

  std::int64_t& pressure(Node node, std::int32_t color) {
    return pressures_[node * colors_ + color];
  }

  void consider(Node node, Move& best) {
    const std::int64_t* row = &pressure(node, 0);
    const std::int64_t own = row[labels_[node]];
    const auto colors = static_cast<std::int32_t>(colors_);
    const std::int32_t first = random_.below(colors);
    for (const auto& [begin, end] : {std::pair(first, colors), std::pair(0, first)}) {
      for (std::int32_t color = begin; color < end; ++color) {
        if (row[color] - own < best.change && color != labels_[node])
          best = {node, color, row[color] - own};
      }
    }
    work_ += 3 * colors / 2 + 30;
  }

  Move best_gaining_move() {
    constexpr std::int32_t kMostLooks = 4;
    Move best;
    const std::int32_t first = random_.below(conflicts_.size());
    for (std::int32_t look = 0; look < std::min(conflicts_.size(), kMostLooks); ++look) {
      for (const Node end : edges_.ends[conflicts_.items()[(first + look) % conflicts_.size()]]) {
        if (may_move_[end] != 0) consider(end, best);
      }
    }
    return best;
  }

  void raise_weights() {
    for (const std::int32_t edge : conflicts_.items()) {
      ++weights_[edge];
      for (const Node end : edges_.ends[edge]) ++pressure(end, labels_[end]);
    }
    work_ += 5 * std::int64_t{conflicts_.size()};
  }

  void apply(const Move& move) {
    const std::int32_t old_color = std::exchange(labels_[move.node], move.color);
    may_move_[move.node] = 0;
    for (auto arc = pattern_.offsets[move.node]; arc < pattern_.offsets[move.node + 1]; ++arc) {
      const Node neighbor = pattern_.targets[arc];
      const std::int32_t edge = edges_.of_arc[arc];
      pressure(neighbor, old_color) -= weights_[edge];
      pressure(neighbor, move.color) += weights_[edge];
      may_move_[neighbor] = 1;
      if (labels_[neighbor] == old_color || labels_[neighbor] == move.color)
        conflicts_.assign(edge, labels_[neighbor] == move.color);
    }
    work_ += 4 * std::ssize(pattern_.row(move.node)) + 40;
  }

  const Adjacency& pattern_;
  std::size_t colors_;
  Random& random_;
  Labels labels_;
  EdgeNumbers edges_;
  std::vector<std::int64_t> weights_;
  IndexSet conflicts_;
  std::vector<std::int64_t> pressures_;  // per node and colour, the weight of its edges to that
  std::vector<std::uint8_t> may_move_;   // a neighbour has moved since it did
  std::int64_t work_;
};

}  // namespace

void recolor_by_edge_weights(const Graph& graph, int colors, Labels& labels, Effort& effort) {
  WeightedRecolor(graph, colors, labels, effort.random()).run(labels, effort);
}

}  // namespace pqqa
