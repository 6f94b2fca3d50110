#include <algorithm>
#include <utility>

#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/colors/color_table.hpp"
#include "pqqa/problems/colors/searches.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

/// Blöchliger and Zufferey's PartialCol: a node takes a colour, and its rivals lose theirs. The
/// tenure grows while the number of nodes without one stands still.
class PartialColoring {
 public:
  PartialColoring(const Graph& graph, int colors, Random& random)
      : graph_(graph),
        random_(random),
        labels_(graph.nodes(), -1),
        table_(graph, colors),
        blank_(graph.nodes()) {
    for (const Node node : random.permutation(graph.nodes())) blank_.assign(node, true);
  }

  /// The best colouring, with -1 for none.
  Labels run(Effort& effort) {
    Labels best = labels_;
    Node fewest = blank_.size();
    bool best_unsaved = false;
    while (blank_.size() > 0 && effort.spend(std::exchange(work_, 0))) {
      table_.tick();
      const auto move = table_.best_move(
          blank_.items(), [](Node /*node*/) { return 1; }, random_, work_);
      if (move.node < 0) continue;
      if (move.change > 0 && std::exchange(best_unsaved, false)) best = labels_;
      apply(move);
      best_unsaved = best_unsaved || blank_.size() < fewest;
      fewest = std::min(fewest, blank_.size());
      adapt_tenure();
    }
    return best_unsaved ? labels_ : best;
  }

 private:
  void apply(const ColorTable::Move& move) {
    int unseen = move.change + 1;
    work_ += (2 + unseen) * std::int64_t{graph_.degree(move.node)} * 3 / 4 + 40;
    for (const Node* neighbor = graph_.neighbors(move.node).data(); unseen > 0; ++neighbor) {
      if (labels_[*neighbor] != move.color) continue;
      --unseen;
      labels_[*neighbor] = -1;
      blank_.assign(*neighbor, true);
      table_.count(*neighbor, move.color, -1);
      table_.bar(*neighbor, move.color);
      table_.lift_after(*neighbor, move.color,
                        extra_tenure_ + tuning::color_tenure(blank_.size(), random_));
    }
    labels_[move.node] = move.color;
    blank_.assign(move.node, false);
    table_.count(move.node, move.color, 1);
  }

  void adapt_tenure() {
    constexpr int kPeriod = 1000;
    constexpr int kRise = 10;
    least_ = std::min(least_, blank_.size());
    most_ = std::max(most_, blank_.size());
    if (++moves_ % kPeriod != 0) return;
    extra_tenure_ = most_ - least_ <= 1 ? extra_tenure_ + kRise : std::max(extra_tenure_ - 1, 0);
    least_ = most_ = blank_.size();
  }

  const Graph& graph_;
  Random& random_;
  Labels labels_;
  ColorTable table_;
  IndexSet blank_;
  int extra_tenure_ = 0;
  Node least_ = 0;  // blank nodes in this period
  Node most_ = 0;
  std::int64_t moves_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

void recolor_partially(const Graph& graph, int colors, Labels& labels, Effort& effort) {
  constexpr double kFinishShare = 0.05;
  if (!ColorTable::can_hold(graph)) return;
  Effort finish = effort.share(kFinishShare);
  const Labels partial = PartialColoring(graph, colors, effort.random()).run(effort);
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (partial[node] >= 0) labels[node] = partial[node];
  }
  tabu_recolor(graph, colors, labels, finish);
}

}  // namespace pqqa
