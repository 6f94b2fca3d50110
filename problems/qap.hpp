#pragma once

#include <optional>
#include <vector>

#include "pqqa/optim/uploads.hpp"
#include "pqqa/problems/permutation_problem.hpp"
#include "pqqa/problems/square_matrix.hpp"

namespace pqqa {

/// Two square matrices, row after row.
struct QapMatrices {
  Node size = 0;
  std::vector<double> flows{};
  std::vector<double> distances{};
  std::optional<double> stated_optimum{};  // what a file says; the solver never looks at it
};

/// The permutation p with the least Σ flows(i, j) distances(p[i], p[j]).
class QuadraticAssignment : public PermutationProblem {
 public:
  /// Throws InputError unless both matrices have the given size.
  explicit QuadraticAssignment(QapMatrices matrices);

  [[nodiscard]] Domain domain() const override { return permutation(matrices_.size); }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] bool multilinear() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  void polish(Labels& labels, Effort& effort) const override;
  bool write_formula(compiled::Tape& tape) const override;

 private:
  [[nodiscard]] double work_per_step() const override;
  [[nodiscard]] SquareMatrix flows() const { return {matrices_.flows, matrices_.size}; }
  [[nodiscard]] SquareMatrix distances() const { return {matrices_.distances, matrices_.size}; }

  QapMatrices matrices_;
  Uploads uploads_;
};

}  // namespace pqqa
