#pragma once

#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include "pqqa/optim/random.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// For each node and colour, the neighbours that have it, and whether it is barred. Both share one
/// short number, so that the best move of a node is the minimum of its row.
class ColorTable {
 public:
  static constexpr int kBarred = 1 << 14;
  static constexpr int kLongestTenure = 1023;

  struct Move {
    Node node = -1;
    std::int32_t color = 0;
    int change = kBarred;
  };

  /// Whether every count stays below the mark of a barred one.
  static bool can_hold(const Graph& graph) {
    for (Node node = 0; node < graph.nodes(); ++node) {
      if (graph.degree(node) >= kBarred) return false;
    }
    return true;
  }

  ColorTable(const Graph& graph, int colors)
      : graph_(graph),
        stride_((colors + kLanes - 1) / kLanes * kLanes),
        cells_(graph.nodes() * stride_),
        expiring_(kLongestTenure + 1) {
    for (Node node = 0; node < graph.nodes(); ++node)
      std::fill(&cell(node, 0) + colors, &cell(node, 0) + stride_, kBarred);
  }

  [[nodiscard]] int rivals(Node node, std::int32_t color) const {
    return cells_[node * stride_ + color] % kBarred;
  }

  /// Tells the neighbours that the node has taken (1) or left (-1) the colour.
  void count(Node node, std::int32_t color, std::int16_t change) {
    std::int16_t* column = &cell(0, color);
    const std::size_t stride = stride_;
    for (const Node neighbor : graph_.neighbors(node))
      column[neighbor * stride] = static_cast<std::int16_t>(column[neighbor * stride] + change);
  }

  void bar(Node node, std::int32_t color) { cell(node, color) |= kBarred; }
  /// Lifts a bar after so many ticks, from 1.
  void lift_after(Node node, std::int32_t color, int ticks) {
    expiring_[(now_ + std::min(ticks, kLongestTenure)) % expiring_.size()].push_back(
        &cell(node, color));
  }
  void tick() {
    std::vector<std::int16_t*>& due = expiring_[++now_ % expiring_.size()];
    for (std::int16_t* barred : due) *barred %= kBarred;
    due.clear();
  }

  /// The move that is not barred and has the fewest rivals less `own(node)`, at random among
  /// equals. Adds its work to `work`.
  template <typename Own>
  Move best_move(const std::vector<Node>& nodes, const Own& own, Random& random,
                 std::int64_t& work) {
    constexpr std::size_t kMostLooks = 200;
    const std::size_t looks = std::min(nodes.size(), kMostLooks);
    const std::size_t first = random.below(nodes.size() - looks + 1);
    Move best;
    ties_.clear();
    for (const Node node : std::span(nodes).subspan(first, looks)) {
      const int fewest = row_minimum(node);
      const int change = fewest - own(node);
      if (change > best.change || fewest >= kBarred) continue;
      if (change < best.change) ties_.clear();
      best.change = change;
      ties_.push_back(node);
    }
    work += static_cast<std::int64_t>(looks * (4 + stride_ / 16) + stride_ + 40);
    if (ties_.empty()) return best;
    best.node = ties_[random.below(ties_.size())];
    ties_.clear();
    const int fewest = best.change + own(best.node);
    for (std::int32_t color = 0; std::cmp_less(color, stride_); ++color) {
      if (cell(best.node, color) == fewest) ties_.push_back(color);
    }
    best.color = ties_[random.below(ties_.size())];
    return best;
  }

 private:
  static constexpr std::size_t kLanes = 8;

  std::int16_t& cell(Node node, std::int32_t color) { return cells_[node * stride_ + color]; }

  [[nodiscard]] int row_minimum(Node node) const {
    // Compilers leave a plain loop scalar, which makes each move four times as slow.
    using Lanes = std::int16_t __attribute__((vector_size(2 * kLanes)));
    const auto lower = [](Lanes first, Lanes second) { return first < second ? first : second; };
    Lanes least = Lanes{} + std::int16_t{kBarred};
    for (std::size_t first = node * stride_; first < (node + 1) * stride_; first += kLanes) {
      Lanes counts;
      std::memcpy(&counts, &cells_[first], sizeof(counts));
      least = lower(least, counts);
    }
    least = lower(least, __builtin_shufflevector(least, least, 4, 5, 6, 7, 4, 5, 6, 7));
    least = lower(least, __builtin_shufflevector(least, least, 2, 3, 2, 3, 4, 5, 6, 7));
    return std::min(least[0], least[1]);
  }

  const Graph& graph_;
  std::size_t stride_;
  std::vector<std::int16_t> cells_;
  std::vector<std::vector<std::int16_t*>> expiring_;
  std::size_t now_ = 0;
  std::vector<std::int32_t> ties_;  // scratch
};

}  // namespace pqqa
