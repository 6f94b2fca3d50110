#include "pqqa/problems/tours/place_tree.hpp"

#include <numeric>
#include <span>

#include "pqqa/problems/tours/distances.hpp"

namespace pqqa {

PlaceTree::PlaceTree(const Cities& cities) : entry_of_(cities.count) {
  const Cities::Metric metric = *cities.metric;
  for (Node city = 0; city < cities.count; ++city) {
    const auto [x, y] = cities.places[city];
    Point point{x, y, 0};
    if (metric == Cities::Metric::geo || metric == Cities::Metric::globe) {
      const double latitude = to_radians(metric, x);
      const double longitude = to_radians(metric, y);
      point = {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
               std::sin(latitude)};
    }
    entries_.push_back({point, city});
  }
  build(0, cities.count);
  for (Node entry = 0; entry < cities.count; ++entry) entry_of_[entries_[entry].city] = entry;
}

void PlaceTree::build(Node begin, Node end) {
  if (begin == end) return;
  const std::span range(entries_.begin() + begin, entries_.begin() + end);
  const auto along = [](int axis) {
    return [axis](const Entry& entry) { return std::pair(entry.point[axis], entry.city); };
  };
  const auto extent = [&](int axis) {
    const auto [low, high] = std::ranges::minmax_element(range, {}, along(axis));
    return high->point[axis] - low->point[axis];
  };
  const int widest = std::ranges::max(std::array{0, 1, 2}, {}, extent);
  const Node middle = std::midpoint(begin, end);
  std::ranges::nth_element(range, range.begin() + (middle - begin), {}, along(widest));
  entries_[middle].axis = widest;
  entries_[middle].remaining = end - begin;
  build(begin, middle);
  build(middle + 1, end);
}

void PlaceTree::search(Node begin, Node end, Query& query) const {
  const Node middle = std::midpoint(begin, end);
  if (begin == end || entries_[middle].remaining == 0) return;
  const Entry& root = entries_[middle];
  auto& found = query.found;
  if (!root.removed && root.city != query.city) {
    std::pair candidate(0.0, root.city);
    for (const int axis : {0, 1, 2}) {
      candidate.first += std::pow(query.point[axis] - root.point[axis], 2);
    }
    found.insert(std::ranges::upper_bound(found, candidate), candidate);
    if (found.size() > query.count) found.pop_back();
  }
  const double gap = query.point[root.axis] - root.point[root.axis];
  const bool below = gap < 0 || (gap == 0 && query.city < root.city);
  search(below ? begin : middle + 1, below ? middle : end, query);
  if (found.size() < query.count || gap * gap < found.back().first) {
    search(below ? middle + 1 : begin, below ? end : middle, query);
  }
}

Labels PlaceTree::nearest(Node city, Node count) const {
  Query query{city, entries_[entry_of_[city]].point, static_cast<std::size_t>(count)};
  if (count > 0) search(0, static_cast<Node>(entries_.size()), query);
  Labels cities;
  for (const auto& [square, other] : query.found) cities.push_back(other);
  return cities;
}

void PlaceTree::remove(Node city) {
  const Node entry = entry_of_[city];
  entries_[entry].removed = true;
  for (Node begin = 0, end = static_cast<Node>(entries_.size());;) {
    const Node middle = std::midpoint(begin, end);
    --entries_[middle].remaining;
    if (entry == middle) return;
    if (entry < middle) {
      end = middle;
    } else {
      begin = middle + 1;
    }
  }
}

}  // namespace pqqa
