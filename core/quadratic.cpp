#include "pqqa/core/quadratic.hpp"

#include <algorithm>
#include <utility>

#include "pqqa/core/solutions/structure_energy.hpp"
#include "pqqa/core/solutions/tabu_flips.hpp"
#include "pqqa/core/specialists/recombine.hpp"

namespace pqqa {

Quadratic::Quadratic(Domain domain, Structure structure)
    : domain_(std::move(domain)), structure_(std::move(structure)) {
  check_structure(structure_, domain_);
}

Score Quadratic::score(const Labels& labels) const {
  return {structure_energy(structure_, domain_, labels), true};
}

std::optional<double> Quadratic::bound() const {
  if (structure_.crowding != 0) return std::nullopt;
  double lowest = structure_.constant;
  for (const double term : structure_.linear) lowest += std::min(term, 0.0);
  for (std::int64_t arc = 0; arc < structure_.pattern->arcs(); ++arc) {
    lowest += std::min(structure_.coupling_at(arc), 0.0) / 2;
  }
  return lowest;
}

void Quadratic::polish(Labels& labels, Effort& effort) const {
  if (domain_.is_binary() && structure_.crowding == 0) tabu_flips(structure_, labels, effort);
}

std::vector<Specialist> Quadratic::specialists(const Settings& settings) const {
  if (!domain_.is_binary()) return {};
  return flip_specialists(structure_, settings);
}

}  // namespace pqqa
