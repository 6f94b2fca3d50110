#include <numeric>
#include <utility>

#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/polish/permutation_search.hpp"

namespace pqqa {
namespace {

class TourSearch {
 public:
  TourSearch(const SquareMatrix& distances, const Labels& tour)
      : distance_(distances),
        size_(distances.size),
        stop_of_(size_),
        near_(size_),
        unchecked_(size_) {
    constexpr Node kNeighbors = 10;
    for (Node city = 0; city < size_; ++city) {
      Labels others(size_);
      std::iota(others.begin(), others.end(), 0);
      others.erase(others.begin() + city);
      const auto last = others.begin() + std::min(kNeighbors, size_ - 1);
      std::ranges::partial_sort(others, last, {}, [&](Node to) { return distance_(city, to); });
      near_[city].assign(others.begin(), last);
      unchecked_.assign(city, true);
    }
    adopt(tour);
  }

  void run(Labels& best, Effort& effort) {
    double shortest = tour_length(distance_, best);
    tolerance_ = 1e-12 * std::abs(shortest);
    do {
      while (unchecked_.size() > 0 && effort.proceed(std::exchange(work_, 0))) {
        improve(unchecked_.items().back());
      }
      if (const double length = tour_length(distance_, tour_); length <= shortest) {
        shortest = length;
        best = tour_;
      } else {
        adopt(best);
      }
      kick(effort.random());
    } while (effort.spend(4 * size_));
  }

 private:
  void adopt(const Labels& tour) {
    tour_ = tour;
    for (Node stop = 0; stop < size_; ++stop) stop_of_[tour[stop]] = stop;
  }

  [[nodiscard]] Node beside(Node city, Node direction) const {
    return tour_[(stop_of_[city] + direction + size_) % size_];
  }

  /// Reverses `count` stops from `first` on, around the end if need be.
  void reverse(Node first, Node count) {
    for (const Node stop : {first - 1, first, first + count - 1, first + count}) {
      unchecked_.assign(tour_[(stop + size_) % size_], true);
    }
    for (Node low = first, high = first + count - 1; low < high; ++low, --high) {
      std::swap(tour_[low % size_], tour_[high % size_]);
      std::swap(stop_of_[tour_[low % size_]], stop_of_[tour_[high % size_]]);
    }
    work_ += 4 * count;
  }

  void improve(Node city) {
    unchecked_.assign(city, false);
    work_ += 100;
    for (const Node direction : {1, -1}) {
      const Node next = beside(city, direction);
      for (const Node other : near_[city]) {
        const double saving = distance_(city, next) - distance_(city, other);
        if (saving <= 0) break;
        const Node after = beside(other, direction);
        if (saving + distance_(other, after) - distance_(next, after) <= tolerance_) continue;
        const Node first = stop_of_[direction > 0 ? next : city];
        const Node count = (stop_of_[direction > 0 ? other : after] - first + size_) % size_ + 1;
        // Reversing the rest of the tour instead gives the same round trip.
        return 2 * count <= size_ ? reverse(first, count)
                                  : reverse((first + count) % size_, size_ - count);
      }
    }
  }

  void kick(Random& random) {
    const Node longest = std::min(30, (size_ - 1) / 2);
    const Node first = random.below(size_);
    const Node one = 1 + random.below(longest);
    const Node two = 1 + random.below(longest);
    reverse(first, one + two);
    reverse(first, two);
    reverse((first + two) % size_, one);
  }

  const SquareMatrix& distance_;
  Node size_;
  Labels tour_;
  std::vector<Node> stop_of_;
  std::vector<Labels> near_;
  IndexSet unchecked_;
  double tolerance_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

double tour_length(const SquareMatrix& distances, const Labels& tour) {
  double length = distances(tour.back(), tour.front());
  for (std::size_t stop = 1; stop < tour.size(); ++stop)
    length += distances(tour[stop - 1], tour[stop]);
  return length;
}

void shorten_tour(const SquareMatrix& distances, Labels& tour, Effort& effort) {
  if (tour.size() > 3) TourSearch(distances, tour).run(tour, effort);
}

}  // namespace pqqa
