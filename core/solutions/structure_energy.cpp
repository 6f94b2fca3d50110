#include "pqqa/core/solutions/structure_energy.hpp"

#include "pqqa/optim/error.hpp"

namespace pqqa {

void check_structure(const Structure& structure, const Domain& domain) {
  if (!domain.is_plain()) {
    throw InputError("a structure needs binary, spin or categorical variables, all of one kind");
  }
  if (!structure.pattern || structure.variables() != domain.variables()) {
    throw InputError("the structure's pattern must have one row per variable");
  }
  const auto require_size = [](const auto& array, std::int64_t size, const std::string& rule) {
    if (!array.empty() && std::ssize(array) != size) throw InputError("the structure's " + rule);
  };
  require_size(structure.weights, structure.pattern->arcs(), "weights must be one per arc");
  require_size(structure.masses, domain.variables(), "masses must be one per variable");
  require_size(structure.linear, std::int64_t{domain.planes()} * domain.variables(),
               "linear terms must be one per variable and plane");
}

double structure_energy(const Structure& structure, const Domain& domain, const Labels& labels) {
  const Adjacency& pattern = *structure.pattern;
  double energy = structure.constant;
  std::vector<double> loads(domain.planes());
  for (Node i = 0; i < domain.variables(); ++i) {
    if (domain.is_binary() && labels[i] == 0) continue;
    const int plane = domain.is_binary() ? 0 : labels[i];
    energy += structure.linear_at(plane, i) + structure.crowding * structure.mass(i) * loads[plane];
    loads[plane] += structure.mass(i);
    for (auto arc = pattern.offsets[i]; arc < pattern.offsets[i + 1]; ++arc) {
      if (pattern.targets[arc] > i) break;
      if (labels[pattern.targets[arc]] == labels[i]) energy += structure.coupling_at(arc);
    }
  }
  return energy;
}

}  // namespace pqqa
