#pragma once

#include <array>
#include <utility>
#include <vector>

#include "pqqa/problems/tsp.hpp"

namespace pqqa {

/// A k-d tree of the cities' places, from which cities can be taken out. It goes by the straight
/// line, through the globe where the metric is on one.
class PlaceTree {
 public:
  explicit PlaceTree(const Cities& cities);

  /// Up to `count` other cities of those still in the tree, the nearest first.
  [[nodiscard]] Labels nearest(Node city, Node count) const;
  void remove(Node city);

 private:
  using Point = std::array<double, 3>;

  /// The root of a range of entries is the one in its middle.
  struct Entry {
    Point point;
    Node city;
    Node remaining = 0;  // in its range
    int axis = 0;
    bool removed = false;
  };

  struct Query {
    Node city;
    Point point;
    std::size_t count;
    std::vector<std::pair<double, Node>> found{};  // ascending
  };

  void build(Node begin, Node end);
  void search(Node begin, Node end, Query& query) const;

  std::vector<Entry> entries_;
  std::vector<Node> entry_of_;
};

}  // namespace pqqa
