#include "pqqa/core/run/structure_pull.hpp"

#include <algorithm>
#include <cmath>

namespace pqqa {

double structure_pull(const Structure& structure, const Domain& domain) {
  const Adjacency& pattern = *structure.pattern;
  // The square of a double can be out of a double's range.
  using Wide = long double;
  const auto square = [](Wide value) { return value * value; };
  Wide masses = 0;
  for (Node i = 0; i < structure.variables(); ++i) masses += square(structure.mass(i));

  Wide couplings = 0;
  for (Node i = 0; i < structure.variables(); ++i) {
    // Crowding couples every pair, and an arc adds to that.
    const Wide pressure = structure.crowding * structure.mass(i);
    couplings += square(pressure) * (masses - square(structure.mass(i)));
    for (auto arc = pattern.offsets[i]; arc < pattern.offsets[i + 1]; ++arc) {
      const Wide crowding = pressure != 0 ? pressure * structure.mass(pattern.targets[arc]) : 0;
      couplings += square(crowding + structure.coupling_at(arc)) - square(crowding);
    }
  }
  const Wide chance = 1.0L / domain.values();
  const Wide variance = couplings * chance * (1 - chance) / std::max(structure.variables(), 1);
  return static_cast<double>(std::sqrt(std::max<Wide>(variance, 0)));
}

}  // namespace pqqa
