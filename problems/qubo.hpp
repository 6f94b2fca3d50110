#pragma once

#include <vector>

#include "pqqa/core/quadratic.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// offset + Σ linear[i] x[i] + Σ weight(i, j) x[i] x[j], with each edge of `couplings` counted
/// once.
struct QuboTerms {
  Graph couplings;
  std::vector<double> linear;
  bool spins = false;  // x is -1 or 1, as in the Ising model, instead of 0 or 1
  double offset = 0;
};

/// Minimises or maximises a quadratic function of binary variables or spins.
class Qubo : public Quadratic {
 public:
  explicit Qubo(const QuboTerms& terms, bool maximize = false);

  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  [[nodiscard]] bool maximizes() const override { return sign_ < 0; }
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override;

 private:
  double sign_;  // from the objective to the energy
};

}  // namespace pqqa
