#pragma once

#include "pqqa/core/problem.hpp"

namespace pqqa {

/// What the problems over one permutation share. Their formulas, and each step on their energies,
/// grow with the cube of the size, so by default a large one is left to its own local search.
class PermutationProblem : public Problem {
 public:
  [[nodiscard]] double polish_share() const override { return 1; }
  [[nodiscard]] bool decomposes(const Options& options) const override;
  [[nodiscard]] Proposal propose(Attempt& attempt) const override;
  [[nodiscard]] bool proposes_by_moves() const override { return true; }

 protected:
  /// The work of the local search that counts as one step.
  [[nodiscard]] virtual double work_per_step() const = 0;
};

}  // namespace pqqa
