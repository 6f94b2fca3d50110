#include "pqqa/problems/tours/tour.hpp"

#include <numeric>

namespace pqqa {

Tour::Tour(Labels cities)
    : cities_(std::move(cities)), size_(static_cast<Node>(cities_.size())), stop_of_(size_) {
  for (Node stop = 0; stop < size_; ++stop) stop_of_[cities_[stop]] = stop;
}

void Tour::reverse(Node first_stop, Node count) {
  Node low = first_stop;
  Node high = wrapped(first_stop + count - 1);
  for (Node swaps = count / 2; swaps > 0; --swaps) {
    std::swap(cities_[low], cities_[high]);
    stop_of_[cities_[low]] = low;
    stop_of_[cities_[high]] = high;
    if (++low == size_) low = 0;
    if (high-- == 0) high = size_ - 1;
  }
  moved_ += count;
}

void Tour::reverse_and_note(Node first_stop, Node count) {
  journal_.emplace_back(first_stop, count);
  reverse(first_stop, count);
}

void Tour::exchange(Node a, Node b, Node c, Node d) {
  if (beside(a, 1) != b) {
    std::swap(a, b);
    std::swap(c, d);
  }
  // Reversing the rest of the tour instead gives the same round trip.
  const Node count = stops_between(b, c, 1) + 1;
  const bool inner = count <= size_ - count;
  reverse_and_note(stop_of_[inner ? b : d], inner ? count : size_ - count);
}

void Tour::reorder(Node first_stop, std::initializer_list<Node> lengths) {
  Node stop = first_stop;
  for (const Node length : lengths) {
    reverse_and_note(stop, length);
    stop = wrapped(stop + length);
  }
  reverse_and_note(first_stop, std::reduce(lengths.begin(), lengths.end()));
}

void Tour::undo() {
  for (; !journal_.empty(); journal_.pop_back()) {
    reverse(journal_.back().first, journal_.back().second);
  }
}

}  // namespace pqqa
