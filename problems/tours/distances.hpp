#pragma once

#include "pqqa/problems/tsp.hpp"

namespace pqqa {

double measure(Cities::Metric metric, const Cities::Place& from, const Cities::Place& to);

/// A coordinate of the metrics `geo` and `globe` as an angle.
double to_radians(Cities::Metric metric, double coordinate);

/// A view of the distances between cities, whether they are in a table or measured on demand.
class Distances {
 public:
  explicit Distances(const Cities& cities)
      : cities_(cities), table_(cities.distances.empty() ? nullptr : cities.distances.data()) {}

  double operator()(Node from, Node to) const {
    if (table_ != nullptr) return table_[std::int64_t{from} * cities_.count + to];
    return from == to ? 0 : measure(*cities_.metric, cities_.places[from], cities_.places[to]);
  }

  /// The length of a round trip.
  [[nodiscard]] double around(const Labels& tour) const;

 private:
  const Cities& cities_;
  const double* table_;
};

}  // namespace pqqa
