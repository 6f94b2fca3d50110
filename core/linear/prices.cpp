#include "pqqa/core/linear/prices.hpp"

#include <cmath>

namespace pqqa::linear {

Range affordable(Range bounds, double reduced_cost, double room) {
  if (std::abs(reduced_cost) * bounds.width() <= room || std::abs(reduced_cost) < kNearlyWhole)
    return {};
  const double steps = std::floor(room / std::abs(reduced_cost) + kNearlyWhole);
  if (reduced_cost > 0)
    return std::isfinite(bounds.low) ? Range{bounds.low, bounds.low + steps} : Range{};
  return std::isfinite(bounds.high) ? Range{bounds.high - steps, bounds.high} : Range{};
}

bool Prices::narrow(const Program& program, double cutoff, Box& box) const {
  if (bound > cutoff) return false;
  for (std::int32_t column = 0; column < std::ssize(values) && std::isfinite(cutoff - bound);
       ++column) {
    if (program.is_integer(column) &&
        !box.narrow(column, affordable(bounds[column], reduced_costs[column], cutoff - bound)))
      return false;
  }
  return box.propagate();
}

}  // namespace pqqa::linear
