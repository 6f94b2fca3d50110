#include "pqqa/problems/tsp.hpp"

#include <numeric>

#include "pqqa/problems/polish/permutation_search.hpp"

namespace pqqa {

TravellingSalesman::TravellingSalesman(Cities cities) : cities_(std::move(cities)) {
  const SquareMatrix distance = distances();
  distance.check("distances");
  for (Node from = 0; from < cities_.count; ++from) {
    for (Node to = 0; to <= from; ++to) {
      if (distance(from, to) == (from == to ? 0 : distance(to, from))) continue;
      throw InputError("the distances must be symmetric, with a diagonal of 0");
    }
  }
}

Score TravellingSalesman::score(const Labels& labels) const {
  return {tour_length(distances(), labels)};
}

Labels TravellingSalesman::first_solution() const {
  Labels tour(cities_.count);
  std::iota(tour.begin(), tour.end(), 0);
  for (auto next = tour.begin() + 1; next != tour.end(); ++next) {
    const auto from_last = [&](Node city) { return distances()(next[-1], city); };
    std::iter_swap(next, std::ranges::min_element(next, tour.end(), {}, from_last));
  }
  return tour;
}

void TravellingSalesman::polish(Labels& labels, Effort& effort) const {
  shorten_tour(distances(), labels, effort);
}

}  // namespace pqqa
