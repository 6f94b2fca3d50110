#include "pqqa/problems/tours/near_cities.hpp"

#include <numeric>

#include "pqqa/problems/tours/distances.hpp"
#include "pqqa/problems/tours/place_tree.hpp"

namespace pqqa {

std::vector<Labels> near_cities(const Cities& cities, Node count) {
  const Distances distance(cities);
  std::optional<PlaceTree> tree;
  if (cities.distances.empty()) tree.emplace(cities);
  std::vector<Labels> near(cities.count);
  Labels others;
  for (Node city = 0; city < cities.count; ++city) {
    if (tree) {
      others = tree->nearest(city, count);
    } else {
      // Starting after the city spreads the choice among equally distant ones.
      others.resize(cities.count - 1);
      std::iota(others.begin(), others.end() - city, city + 1);
      std::iota(others.end() - city, others.end(), 0);
    }
    const auto last = others.begin() + std::min(count, cities.count - 1);
    std::ranges::partial_sort(others, last, {}, [&](Node to) { return distance(city, to); });
    near[city].assign(others.begin(), last);
  }
  return near;
}

Labels nearest_neighbor_tour(const Cities& cities) {
  Labels tour(cities.count);
  if (cities.distances.empty()) {
    PlaceTree left(cities);
    for (Node stop = 1; stop < cities.count; ++stop) {
      left.remove(tour[stop - 1]);
      tour[stop] = left.nearest(tour[stop - 1], 1).front();
    }
    return tour;
  }
  const Distances distance(cities);
  std::iota(tour.begin(), tour.end(), 0);
  for (auto next = tour.begin() + 1; next != tour.end(); ++next) {
    const auto from_last = [&](Node city) { return distance(next[-1], city); };
    std::iter_swap(next, std::ranges::min_element(next, tour.end(), {}, from_last));
  }
  return tour;
}

}  // namespace pqqa
