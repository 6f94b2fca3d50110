#pragma once

#include <vector>

#include "pqqa/core/problem.hpp"
#include "pqqa/optim/uploads.hpp"
#include "pqqa/problems/square_matrix.hpp"

namespace pqqa {

/// Two square matrices, row after row.
struct QapMatrices {
  Node size = 0;
  std::vector<double> flows{};
  std::vector<double> distances{};
};

/// The permutation p with the least Σ flows(i, j) distances(p[i], p[j]).
class QuadraticAssignment : public Problem {
 public:
  /// Throws InputError unless both matrices have the given size.
  explicit QuadraticAssignment(QapMatrices matrices);

  [[nodiscard]] Domain domain() const override { return permutation(matrices_.size); }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] bool multilinear() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override { return 1; }
  bool write_formula(compiled::Tape& tape) const override;

 private:
  [[nodiscard]] SquareMatrix flows() const { return {matrices_.flows, matrices_.size}; }
  [[nodiscard]] SquareMatrix distances() const { return {matrices_.distances, matrices_.size}; }

  QapMatrices matrices_;
  Uploads uploads_;
};

}  // namespace pqqa
