#include "pqqa/problems/tsp.hpp"

#include <fmt/core.h>

#include "pqqa/problems/polish/permutation_search.hpp"
#include "pqqa/problems/tours/distances.hpp"
#include "pqqa/problems/tours/near_cities.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

void check_places(const Cities& cities) {
  // Their squares must be finite too.
  const auto usable = [](const Cities::Place& place) {
    return std::abs(place.x) < 1e150 && std::abs(place.y) < 1e150;
  };
  if (cities.count < 1 || std::ssize(cities.places) != cities.count ||
      !std::ranges::all_of(cities.places, usable)) {
    throw InputError("a metric needs one place per city, with coordinates below 1e150");
  }
}

bool is_symmetric(const SquareMatrix& distance) {
  for (Node from = 0; from < distance.size; ++from) {
    for (Node to = 0; to < from; ++to) {
      if (distance(from, to) != distance(to, from)) return false;
    }
  }
  return true;
}

}  // namespace

TravellingSalesman::TravellingSalesman(Cities cities) : cities_(std::move(cities)) {
  if (cities_.distances.empty() && cities_.metric) {
    check_places(cities_);
  } else {
    const SquareMatrix distance{cities_.distances, cities_.count};
    distance.check("distances");
    for (Node city = 0; city < cities_.count; ++city) {
      if (distance(city, city) != 0) throw InputError("the distances must have a diagonal of 0");
    }
    symmetric_ = is_symmetric(distance);
  }
  near_ = near_cities(cities_, tuning::kNearCities);
}

SquareMatrix TravellingSalesman::distances() const {
  if (cities_.distances.empty()) {
    throw InputError(fmt::format(
        "{} cities without a table of distances cannot be annealed; leave the preset, the engine, "
        "the device, the polish and the annealer's settings at their defaults",
        cities_.count));
  }
  return {cities_.distances, cities_.count};
}

Score TravellingSalesman::score(const Labels& labels) const {
  return {Distances(cities_).around(labels)};
}

Labels TravellingSalesman::first_solution() const { return nearest_neighbor_tour(cities_); }

void TravellingSalesman::polish(Labels& labels, Effort& effort) const {
  shorten_tour({Distances(cities_), near_, symmetric_}, labels, effort);
}

double TravellingSalesman::work_per_step() const {
  return tuning::kTourWorkPerCity * cities_.count;
}

}  // namespace pqqa
