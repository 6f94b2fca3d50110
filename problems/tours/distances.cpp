#include "pqqa/problems/tours/distances.hpp"

#include <numbers>

namespace pqqa {
namespace {

using Metric = Cities::Metric;

double nearest(double value) { return std::floor(value + 0.5); }

/// TSPLIB's own constants and truncations, on which its published lengths depend.
double tsplib_kilometres(const Cities::Place& a, const Cities::Place& b) {
  constexpr double kEarthRadius = 6378.388;
  const auto radians = [](double coordinate) { return to_radians(Metric::geo, coordinate); };
  const double across = std::cos(radians(a.y) - radians(b.y));
  const double cosine = (1 + across) * std::cos(radians(a.x) - radians(b.x)) -
                        (1 - across) * std::cos(radians(a.x) + radians(b.x));
  return std::trunc(kEarthRadius * std::acos(std::clamp(cosine / 2, -1.0, 1.0)) + 1);
}

/// By the haversine, which stays accurate between neighbours.
double great_circle_kilometres(const Cities::Place& a, const Cities::Place& b) {
  constexpr double kMeanEarthRadius = 6371.0088;
  const auto radians = [](double coordinate) { return to_radians(Metric::globe, coordinate); };
  const auto haversine = [&](double degrees) {
    return std::pow(std::sin(radians(degrees) / 2), 2);
  };
  const double narrowing = std::cos(radians(a.x)) * std::cos(radians(b.x));
  const double total = haversine(a.x - b.x) + narrowing * haversine(a.y - b.y);
  return 2 * kMeanEarthRadius * std::asin(std::sqrt(std::clamp(total, 0.0, 1.0)));
}

}  // namespace

double to_radians(Metric metric, double coordinate) {
  if (metric != Metric::geo) return std::numbers::pi * coordinate / 180;
  // TSPLIB writes minutes after the point.
  constexpr double kShortPi = 3.141592;
  const double degrees = std::trunc(coordinate);
  return kShortPi * (degrees + 5 * (coordinate - degrees) / 3) / 180;
}

double measure(Metric metric, const Cities::Place& from, const Cities::Place& to) {
  const double across = std::abs(from.x - to.x);
  const double along = std::abs(from.y - to.y);
  const double square = across * across + along * along;
  switch (metric) {
    case Metric::euc_2d:
      return nearest(std::sqrt(square));
    case Metric::ceil_2d:
      return std::ceil(std::sqrt(square));
    case Metric::man_2d:
      return nearest(across + along);
    case Metric::max_2d:
      return nearest(std::max(across, along));
    case Metric::att:
      return std::ceil(std::sqrt(square / 10));
    case Metric::geo:
      return tsplib_kilometres(from, to);
    case Metric::globe:
      return great_circle_kilometres(from, to);
    case Metric::exact:
      break;
  }
  return std::sqrt(square);
}

double Distances::around(const Labels& tour) const {
  double length = (*this)(tour.back(), tour.front());
  for (std::size_t stop = 1; stop < tour.size(); ++stop) {
    length += (*this)(tour[stop - 1], tour[stop]);
  }
  return length;
}

}  // namespace pqqa
