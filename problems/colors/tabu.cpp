#include <utility>

#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/colors/color_table.hpp"
#include "pqqa/problems/colors/searches.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

/// TabuCol, after Hertz and de Werra, with Galinier and Hao's tenure. A node's own colour counts as
/// barred.
class TabuRecolor {
 public:
  TabuRecolor(const Graph& graph, int colors, const Labels& labels, Random& random)
      : graph_(graph),
        random_(random),
        labels_(labels),
        table_(graph, colors),
        in_conflict_(graph.nodes()),
        work_(2 * graph.edges() + std::int64_t{graph.nodes()} * colors / 4) {
    for (Node node = 0; node < graph.nodes(); ++node) table_.count(node, labels[node], 1);
    for (Node node = 0; node < graph.nodes(); ++node) {
      table_.bar(node, labels[node]);
      conflicts_ += own_rivals(node);
      in_conflict_.assign(node, own_rivals(node) > 0);
    }
    conflicts_ /= 2;
  }

  std::int64_t run(Labels& best, Effort& effort) {
    std::int64_t fewest = conflicts_;
    bool best_unsaved = false;
    const auto own = [&](Node node) { return own_rivals(node); };
    while (conflicts_ > 0 && effort.spend(std::exchange(work_, 0))) {
      table_.tick();
      const ColorTable::Move move = table_.best_move(in_conflict_.items(), own, random_, work_);
      if (move.node < 0) continue;
      if (move.change > 0 && std::exchange(best_unsaved, false)) {
        best = labels_;
        work_ += graph_.nodes() / 8;
      }
      apply(move);
      // Of equals the latest is kept, which is the furthest from the start.
      if (conflicts_ <= fewest) {
        fewest = conflicts_;
        best_unsaved = true;
      }
    }
    if (best_unsaved) best = labels_;
    return fewest;
  }

 private:
  [[nodiscard]] int own_rivals(Node node) const { return table_.rivals(node, labels_[node]); }

  void apply(const ColorTable::Move& move) {
    const std::int32_t old_color = std::exchange(labels_[move.node], move.color);
    conflicts_ += move.change;
    table_.count(move.node, old_color, -1);
    table_.count(move.node, move.color, 1);
    for (Node place = in_conflict_.size() - 1; place >= 0; --place) {
      const Node node = in_conflict_.items()[place];
      if (own_rivals(node) == 0) in_conflict_.assign(node, false);
    }
    int unseen = own_rivals(move.node);
    for (const Node* neighbor = graph_.neighbors(move.node).data(); unseen > 0; ++neighbor) {
      if (labels_[*neighbor] != move.color) continue;
      in_conflict_.assign(*neighbor, true);
      --unseen;
    }
    table_.bar(move.node, move.color);
    table_.lift_after(move.node, old_color, tuning::color_tenure(in_conflict_.size(), random_));
    work_ += 3 * graph_.degree(move.node) / 2 + 2 * in_conflict_.size() + 40;
  }

  const Graph& graph_;
  Random& random_;
  Labels labels_;
  ColorTable table_;
  IndexSet in_conflict_;
  std::int64_t conflicts_ = 0;
  std::int64_t work_;
};

}  // namespace

std::int64_t tabu_recolor(const Graph& graph, int colors, Labels& labels, Effort& effort) {
  if (!ColorTable::can_hold(graph)) return count_conflicts(graph, labels);
  return TabuRecolor(graph, colors, labels, effort.random()).run(labels, effort);
}

}  // namespace pqqa
