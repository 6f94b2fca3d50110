#pragma once

#include <vector>

#include "pqqa/problems/tsp.hpp"

// Both read a table of distances once, and without one take about n log n steps.

namespace pqqa {

/// For each city, up to `count` others that it is cheap to go to, the cheapest first.
std::vector<Labels> near_cities(const Cities& cities, Node count);

/// Starts at the first city, and always goes on to the nearest that is left.
Labels nearest_neighbor_tour(const Cities& cities);

}  // namespace pqqa
