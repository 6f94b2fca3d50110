#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

#include "pqqa/optim/adjacency.hpp"

namespace pqqa {

/// A round trip that is being edited. Every edit is made of reversals, which can be taken back.
class Tour {
 public:
  explicit Tour(Labels cities);

  [[nodiscard]] const Labels& cities() const { return cities_; }
  [[nodiscard]] Node size() const { return size_; }
  /// `stop` may be up to one round too large or too small.
  [[nodiscard]] Node at(Node stop) const { return cities_[wrapped(stop)]; }
  [[nodiscard]] Node stop_of(Node city) const { return stop_of_[city]; }
  /// `direction` is 1 or -1.
  [[nodiscard]] Node beside(Node city, Node direction) const {
    return at(stop_of_[city] + direction);
  }
  [[nodiscard]] Node stops_between(Node from, Node to, Node direction) const {
    return wrapped(direction * (stop_of_[to] - stop_of_[from]));
  }

  /// Replaces the legs a-b and c-d, which point the same way, with a-c and b-d.
  void exchange(Node a, Node b, Node c, Node d);
  /// Puts neighbouring stretches of these lengths in the opposite order, each still facing forward.
  void reorder(Node first_stop, std::initializer_list<Node> lengths);

  /// Makes the edits so far final.
  void keep() { journal_.clear(); }
  /// Takes back the edits since then.
  void undo();

  /// How many cities have been moved since the last call.
  std::int64_t take_moved() { return std::exchange(moved_, 0); }

 private:
  [[nodiscard]] Node wrapped(Node stop) const {
    return stop < 0 ? stop + size_ : stop >= size_ ? stop - size_ : stop;
  }
  void reverse(Node first_stop, Node count);
  void reverse_and_note(Node first_stop, Node count);

  Labels cities_;
  Node size_;
  std::vector<Node> stop_of_;
  std::vector<std::pair<Node, Node>> journal_;  // first stop and count
  std::int64_t moved_ = 0;
};

}  // namespace pqqa
