#include <array>
#include <utility>

#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/polish/permutation_search.hpp"
#include "pqqa/problems/tours/tour.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

/// A move drops the legs b-a, d-c and f-e, and adds b-c, d-e and f-a. Each distance is taken in
/// that order, which is the way of travel when b lies before a.
class TourSearch {
 public:
  TourSearch(const RoadMap& map, const Labels& tour)
      : map_(map),
        distance_(map.distance),
        tour_(tour),
        unchecked_(tour_.size()),
        tolerance_(1e-12 * std::abs(distance_.around(tour)) + 1e-300) {
    for (const Node city : tour) unchecked_.assign(city, true);
  }

  Labels run(Effort& effort) {
    for (bool goes_on = true; goes_on;) {
      // Rounding errors could make moves go round in circles, so the descent has an end.
      for (std::int64_t looks = 100 * std::int64_t{tour_.size()};
           looks > 0 && unchecked_.size() > 0 && effort.proceed(take_work()); --looks) {
        const Node city = unchecked_.items().back();
        unchecked_.assign(city, false);
        if (!improve(city, -1) && map_.symmetric) improve(city, 1);
      }
      std::exchange(gained_, 0) >= 0 ? tour_.keep() : tour_.undo();
      goes_on = effort.spend(take_work() + 100);
      if (goes_on) kick(effort.random());
    }
    return tour_.cities();
  }

 private:
  std::int64_t take_work() { return std::exchange(work_, 0) + tour_.take_moved(); }

  /// Books a move that has been made.
  bool made(double gain, std::initializer_list<Node> ends) {
    gained_ += gain;
    for (const Node city : ends) unchecked_.assign(city, true);
    return true;
  }

  bool improve(Node a, Node direction) {
    const Node b = tour_.beside(a, direction);
    const double dropped = distance_(b, a);
    work_ += 30;
    for (const Node c : map_.near[b]) {
      const double gain = dropped - distance_(b, c);
      if (gain <= tolerance_) break;
      if (map_.symmetric && turn_stretch(a, b, c, gain, direction)) return true;
      if (move_stretch(a, b, c, gain, direction)) return true;
    }
    return false;
  }

  /// With d between b and c, the tour can be closed at once, or after one more exchange.
  bool turn_stretch(Node a, Node b, Node c, double gain, Node direction) {
    const Node d = tour_.beside(c, -direction);
    if (d == b) return false;
    gain += distance_(d, c);
    if (const double total = gain - distance_(d, a); total > tolerance_) {
      tour_.exchange(a, b, d, c);
      return made(total, {a, b, c, d});
    }
    const Node turned = tour_.stops_between(b, d, direction);
    for (const Node e : map_.near[d]) {
      const double open = gain - distance_(d, e);
      if (open <= tolerance_) break;
      work_ += 15;
      const bool inside = tour_.stops_between(b, e, direction) <= turned;
      const Node f = tour_.beside(e, inside ? direction : -direction);
      if (e == a || e == c || f == d) continue;
      if (const double total = open + distance_(f, e) - distance_(f, a); total > tolerance_) {
        tour_.exchange(a, b, d, c);
        tour_.exchange(a, d, f, e);
        return made(total, {a, b, c, d, e, f});
      }
    }
    return false;
  }

  /// With d beyond c, the stretch from b to c becomes a loop, which e must open again.
  bool move_stretch(Node a, Node b, Node c, double gain, Node direction) {
    const Node d = tour_.beside(c, direction);
    gain += distance_(d, c);
    const Node loop = tour_.stops_between(b, c, direction);
    for (const Node e : map_.near[d]) {
      const double open = gain - distance_(d, e);
      if (open <= tolerance_) break;
      work_ += 15;
      if (tour_.stops_between(b, e, direction) > loop) continue;
      for (const Node side : {direction, -direction}) {
        const bool turns = side != direction;
        if (e == (turns ? b : c) || (turns && !map_.symmetric)) continue;
        const Node f = tour_.beside(e, side);
        const double total = open + distance_(f, e) - distance_(f, a);
        if (total <= tolerance_) continue;
        if (turns) {
          tour_.exchange(a, b, f, e);
          tour_.exchange(b, e, c, d);
        } else {
          swap_stretches(direction > 0 ? std::array{b, f, d} : std::array{a, c, e});
        }
        return made(total, {a, b, c, d, e, f});
      }
    }
    return false;
  }

  /// Of three stretches that start at these cities, any two can swap; the shortest do.
  void swap_stretches(const std::array<Node, 3>& starts) {
    const auto length = [&](int i) {
      return tour_.stops_between(starts[i % 3], starts[(i + 1) % 3], 1);
    };
    const int longest = std::ranges::max(std::array{0, 1, 2}, {}, length);
    tour_.reorder(tour_.stop_of(starts[(longest + 1) % 3]),
                  {length(longest + 1), length(longest + 2)});
  }

  /// A double bridge, which no single move takes back.
  void kick(Random& random) {
    const Node longest = std::min(tuning::kLongestKickedStretch, (tour_.size() - 1) / 3);
    if (longest == 0) return;
    std::array<Node, 4> stops{random.below(tour_.size())};
    for (const int i : {1, 2, 3}) stops[i] = stops[i - 1] + 1 + random.below(longest);
    for (const int i : {0, 1, 2, 3}) {
      const Node from = tour_.at(stops[i] - 1);
      const Node to = tour_.at(stops[i]);
      made(distance_(from, to) - distance_(from, tour_.at(stops[(i + 2) % 4])), {from, to});
    }
    tour_.reorder(stops[0], {stops[1] - stops[0], stops[2] - stops[1], stops[3] - stops[2]});
  }

  const RoadMap& map_;
  const Distances& distance_;
  Tour tour_;
  IndexSet unchecked_;
  double tolerance_;
  double gained_ = 0;  // since the tour was last kept
  std::int64_t work_ = 0;
};

}  // namespace

void shorten_tour(const RoadMap& map, Labels& tour, Effort& effort) {
  if (tour.size() > 2) tour = TourSearch(map, tour).run(effort);
}

}  // namespace pqqa
