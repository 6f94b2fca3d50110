#include <algorithm>
#include <limits>
#include <utility>

#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/polish/local_search.hpp"

namespace pqqa {
namespace {

/// TabuCol, after Hertz and de Werra, with Galinier and Hao's tenure.
class TabuRecolor {
 public:
  TabuRecolor(const Graph& graph, int colors, const Labels& labels, Random& random)
      : graph_(graph),
        colors_(colors),
        random_(random),
        labels_(labels),
        rivals_(graph.nodes() * colors_),
        tabu_until_(rivals_.size()),
        in_conflict_(graph.nodes()) {
    for (Node node = 0; node < graph.nodes(); ++node) {
      for (const Node neighbor : graph.neighbors(node)) ++rivals_[slot(node, labels[neighbor])];
      conflicts_ += own_rivals(node);
      in_conflict_.assign(node, own_rivals(node) > 0);
    }
    conflicts_ /= 2;
  }

  void run(Labels& best, Effort& effort) {
    std::int64_t fewest = conflicts_;
    bool best_unsaved = false;
    while (conflicts_ > 0 && effort.spend(std::exchange(work_, 0))) {
      ++moves_;
      const Move move = choose(fewest);
      if (move.node < 0) continue;
      if (move.change > 0 && std::exchange(best_unsaved, false)) best = labels_;
      apply(move);
      if (conflicts_ < fewest) {
        fewest = conflicts_;
        best_unsaved = true;
      }
    }
    if (best_unsaved) best = labels_;
  }

 private:
  struct Move {
    Node node = -1;
    std::int32_t color = 0;
    std::int32_t change = std::numeric_limits<std::int32_t>::max();
  };

  // With more nodes in conflict than this, a move looks at only so many of them.
  static constexpr Node kMostLooks = 200;

  [[nodiscard]] std::size_t slot(Node node, std::int32_t color) const {
    return node * colors_ + color;
  }
  [[nodiscard]] std::int32_t own_rivals(Node node) const {
    return rivals_[slot(node, labels_[node])];
  }

  Move choose(std::int64_t fewest) {
    Move chosen;
    int ties = 0;
    const Node looks = std::min(in_conflict_.size(), kMostLooks);
    Node at = random_.below(in_conflict_.size());
    for (Node look = 0; look < looks; ++look) {
      const Node node = in_conflict_.items()[at];
      if (++at == in_conflict_.size()) at = 0;
      const std::int32_t* rivals = &rivals_[slot(node, 0)];
      const std::int32_t own = own_rivals(node);
      for (std::int32_t color = 0; color < static_cast<std::int32_t>(colors_); ++color) {
        const std::int32_t change = rivals[color] - own;
        if (change > chosen.change || color == labels_[node]) continue;
        if (tabu_until_[slot(node, color)] > moves_ && conflicts_ + change >= fewest) continue;
        ties = change < chosen.change ? 1 : ties + 1;
        if (ties == 1 || random_.below(ties) == 0) chosen = {node, color, change};
      }
    }
    work_ += looks * (2 * static_cast<std::int64_t>(colors_) + 10);
    return chosen;
  }

  void apply(const Move& move) {
    const std::int32_t old_color = std::exchange(labels_[move.node], move.color);
    conflicts_ += move.change;
    in_conflict_.assign(move.node, own_rivals(move.node) > 0);
    for (const Node neighbor : graph_.neighbors(move.node)) {
      --rivals_[slot(neighbor, old_color)];
      ++rivals_[slot(neighbor, move.color)];
      if (labels_[neighbor] == old_color || labels_[neighbor] == move.color) {
        in_conflict_.assign(neighbor, own_rivals(neighbor) > 0);
      }
    }
    tabu_until_[slot(move.node, old_color)] =
        moves_ + 1 + random_.below(10) +
        static_cast<int>(std::min(in_conflict_.size(), kMostLooks) * 0.6);
    work_ += 2 * graph_.degree(move.node);
  }

  const Graph& graph_;
  std::size_t colors_;
  Random& random_;
  Labels labels_;
  std::vector<std::int32_t> rivals_;  // per node and colour, the neighbours that have it
  std::vector<std::int64_t> tabu_until_;
  IndexSet in_conflict_;
  std::int64_t conflicts_ = 0;
  std::int64_t moves_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

void tabu_recolor(const Graph& graph, int colors, Labels& labels, Effort& effort) {
  if (colors > 1) TabuRecolor(graph, colors, labels, effort.random()).run(labels, effort);
}

}  // namespace pqqa
