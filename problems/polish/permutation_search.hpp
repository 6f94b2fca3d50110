#pragma once

#include <vector>

#include "pqqa/core/effort.hpp"
#include "pqqa/problems/square_matrix.hpp"
#include "pqqa/problems/tours/distances.hpp"

// The polishes of permutations. Each leaves the best solution it met in its argument.

namespace pqqa {

struct RoadMap {
  Distances distance;
  const std::vector<Labels>& near;
  bool symmetric;
};

/// 3-opt moves between near cities, restarted by reordering three short stretches of the tour.
/// Where the distances are not symmetric, no stretch is ever turned around.
void shorten_tour(const RoadMap& map, Labels& tour, Effort& effort);

/// Tabu search that swaps the locations of two facilities.
void tabu_assignment(const SquareMatrix& flows, const SquareMatrix& distances, Labels& locations,
                     Effort& effort);

}  // namespace pqqa
