#include "pqqa/problems/qap.hpp"

#include "pqqa/problems/polish/permutation_search.hpp"

namespace pqqa {

QuadraticAssignment::QuadraticAssignment(QapMatrices matrices) : matrices_(std::move(matrices)) {
  flows().check("flows");
  distances().check("distances");
}

bool QuadraticAssignment::multilinear() const {
  for (Node i = 0; i < matrices_.size; ++i) {
    if (flows()(i, i) != 0) return false;
  }
  return true;
}

Score QuadraticAssignment::score(const Labels& labels) const {
  double cost = 0;
  for (Node i = 0; i < matrices_.size; ++i) {
    for (Node j = 0; j < matrices_.size; ++j)
      cost += flows()(i, j) * distances()(labels[i], labels[j]);
  }
  return {cost};
}

void QuadraticAssignment::polish(Labels& labels, Effort& effort) const {
  tabu_assignment(flows(), distances(), labels, effort);
}

/// One move of the tabu search.
double QuadraticAssignment::work_per_step() const { return 10 * std::pow(matrices_.size, 2); }

}  // namespace pqqa
