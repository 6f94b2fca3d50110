#include <limits>
#include <utility>

#include "pqqa/problems/polish/permutation_search.hpp"

namespace pqqa {
namespace {

class AssignmentSearch {
 public:
  AssignmentSearch(const SquareMatrix& flows, const SquareMatrix& distances, Labels locations)
      : flow_(flows),
        distance_(distances),
        size_(flows.size),
        at_(std::move(locations)),
        costs_(size_ * size_),
        barred_until_(size_ * size_) {}

  void run(Labels& best, Effort& effort) {
    const auto size = static_cast<std::int64_t>(size_);
    // Pricing all swaps may take longer than the run has, so those that gain are made on the way.
    constexpr int kMostPasses = 20;
    for (int pass = 1; price_swaps(/*takes_gains=*/pass < kMostPasses, effort);) ++pass;
    best = at_;
    double above_best = 0;
    for (std::int64_t move = 1; above_best == 0 && descending_ ? effort.proceed(10 * size * size)
                                                               : effort.spend(10 * size * size);
         ++move) {
      const auto [first, second] = choose(move, above_best);
      const double cost = costs_[first * size_ + second];
      descending_ = descending_ && cost < 0;
      for (const std::size_t facility : {first, second}) {
        barred_until_[facility * size_ + at_[facility]] =
            move + 1 + effort.random().below(2 * size);
      }
      swap(first, second);
      if ((above_best += cost) >= 0) continue;
      best = at_;
      above_best = 0;
    }
  }

 private:
  /// True if it made a swap, which leaves the prices out of date.
  bool price_swaps(bool takes_gains, Effort& effort) {
    bool swapped = false;
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (!effort.proceed(4 * std::ssize(at_))) return false;
        const double cost = costs_[i * size_ + j] = swap_cost(i, j);
        if (cost >= 0 || !takes_gains) continue;
        std::swap(at_[i], at_[j]);
        swapped = true;
      }
    }
    return swapped;
  }

  [[nodiscard]] double apart(std::size_t i, std::size_t j) const {
    return distance_(at_[i], at_[j]);
  }

  [[nodiscard]] double swap_cost(std::size_t i, std::size_t j) const {
    double cost = (flow_(i, i) - flow_(j, j)) * (apart(j, j) - apart(i, i)) +
                  (flow_(i, j) - flow_(j, i)) * (apart(j, i) - apart(i, j));
    for (std::size_t k = 0; k < size_; ++k) {
      if (k == i || k == j) continue;
      cost += (flow_(k, i) - flow_(k, j)) * (apart(k, j) - apart(k, i)) +
              (flow_(i, k) - flow_(j, k)) * (apart(j, k) - apart(i, k));
    }
    return cost;
  }

  /// The cheapest swap that does not send both facilities back to where they just were.
  [[nodiscard]] std::pair<std::size_t, std::size_t> choose(std::int64_t move,
                                                           double above_best) const {
    std::pair<std::size_t, std::size_t> chosen{1, 0};
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const double cost = costs_[i * size_ + j];
        if (cost >= least) continue;
        const bool barred =
            std::min(barred_until_[i * size_ + at_[j]], barred_until_[j * size_ + at_[i]]) > move;
        if (barred && above_best + cost >= 0) continue;
        least = cost;
        chosen = {i, j};
      }
    }
    return chosen;
  }

  /// The cost of a swap of two other facilities changes only in their terms with these two.
  void swap(std::size_t r, std::size_t s) {
    std::swap(at_[r], at_[s]);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        double& cost = costs_[i * size_ + j];
        if (i == r || i == s || j == r || j == s) {
          cost = swap_cost(i, j);
          continue;
        }
        cost += (flow_(r, i) - flow_(r, j) + flow_(s, j) - flow_(s, i)) *
                    (apart(s, i) - apart(s, j) + apart(r, j) - apart(r, i)) +
                (flow_(i, r) - flow_(j, r) + flow_(j, s) - flow_(i, s)) *
                    (apart(i, s) - apart(j, s) + apart(j, r) - apart(i, r));
      }
    }
  }

  const SquareMatrix& flow_;
  const SquareMatrix& distance_;
  std::size_t size_;
  Labels at_;
  std::vector<double> costs_;               // of swapping i and j, for j < i
  std::vector<std::int64_t> barred_until_;  // per facility and location
  bool descending_ = true;
};

}  // namespace

void tabu_assignment(const SquareMatrix& flows, const SquareMatrix& distances, Labels& locations,
                     Effort& effort) {
  if (locations.size() > 1) AssignmentSearch(flows, distances, locations).run(locations, effort);
}

}  // namespace pqqa
