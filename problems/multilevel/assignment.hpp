#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// A partition that is being edited, with the weight of each part kept up to date.
class Assignment {
 public:
  struct Move {
    double gain;  // by how much the cut falls
    std::int32_t part;
  };

  Assignment(const Graph& graph, int parts, double capacity, Labels& labels);

  [[nodiscard]] std::int32_t part_of(Node node) const { return labels_[node]; }
  [[nodiscard]] double load(std::int32_t part) const { return loads_[part]; }
  [[nodiscard]] bool overloaded(std::int32_t part) const { return loads_[part] > capacity_; }
  [[nodiscard]] bool fits(Node node, std::int32_t part) const {
    return loads_[part] + graph_.node_weight(node) <= capacity_;
  }
  /// The weight above the capacity, summed over parts.
  [[nodiscard]] double overload() const { return overloaded_parts_ > 0 ? overload_ : 0; }
  [[nodiscard]] std::int32_t lightest_part() const;
  [[nodiscard]] Node members(std::int32_t part) const { return members_[part]; }
  /// Whether every part has a node, and none is overloaded.
  [[nodiscard]] bool is_feasible() const {
    return overloaded_parts_ == 0 && std::ranges::min(members_) > 0;
  }

  void move(Node node, std::int32_t part);

  /// The best move of the node to a neighbouring part, or to `also` unless that is negative. With
  /// `must_fit`, only parts with room count. The last node of a part has no move.
  std::optional<Move> best_move(Node node, bool must_fit, std::int32_t also = -1);

 private:
  void add_load(std::int32_t part, double weight);

  const Graph& graph_;
  double capacity_;
  Labels& labels_;
  std::vector<double> loads_;
  std::vector<Node> members_;
  double overload_ = 0;
  int overloaded_parts_ = 0;
  std::vector<double> links_;  // scratch: edge weight from one node to each part
  std::vector<std::int32_t> linked_;
};

/// The node weight in each part.
std::vector<double> part_loads(const Graph& graph, int parts, const Labels& labels);

/// The number of nodes in each part.
std::vector<Node> part_sizes(int parts, const Labels& labels);

}  // namespace pqqa
