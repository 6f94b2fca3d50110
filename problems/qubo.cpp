#include "pqqa/problems/qubo.hpp"

#include <algorithm>

#include "pqqa/core/tuning/run.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/problems/polish/enumerate_flips.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

Structure qubo_structure(const QuboTerms& terms, double sign) {
  const Graph& graph = terms.couplings;
  if (std::ssize(terms.linear) != graph.nodes()) {
    throw InputError("a QUBO needs one linear term per node of its couplings");
  }
  // A spin is 2x - 1.
  const double stretch = terms.spins ? 2 : 1;
  Structure structure{.pattern = graph.adjacency(),
                      .weights = graph.arc_weights(),
                      .coupling = sign * stretch * stretch,
                      .mirrored = terms.spins};
  structure.constant += sign * terms.offset;
  for (Node i = 0; i < graph.nodes(); ++i) {
    double row = 0;
    if (terms.spins) {
      graph.for_each_neighbor(i, [&](Node /*other*/, double weight) { row += weight; });
      structure.constant += sign * (row / 2 - terms.linear[i]);
    }
    structure.linear.push_back(sign * stretch * (terms.linear[i] - row));
    structure.mirrored = structure.mirrored && terms.linear[i] == 0;
  }
  return structure;
}

}  // namespace

Qubo::Qubo(const QuboTerms& terms, bool maximize)
    : Quadratic((terms.spins ? spins : binary)(terms.couplings.nodes()),
                qubo_structure(terms, maximize ? -1 : 1)),
      sign_(maximize ? -1 : 1) {}

Score Qubo::score(const Labels& labels) const {
  return {sign_ * Quadratic::score(labels).objective + 0.0};
}

std::optional<double> Qubo::bound() const { return sign_ * *Quadratic::bound(); }

void Qubo::polish(Labels& labels, Effort& effort) const {
  Quadratic::polish(labels, effort);
  if (std::ssize(labels) > tuning::kMostVariablesForGroups) return;
  enumerate_flips(*structure(), labels, effort);
}

double Qubo::polish_share() const { return tuning::tabu_share(domain().variables()); }

}  // namespace pqqa
