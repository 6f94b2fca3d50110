#pragma once

#include <vector>

#include "pqqa/core/problem.hpp"
#include "pqqa/optim/uploads.hpp"

namespace pqqa {

struct KnapsackTable {
  std::vector<double> profits;
  std::vector<double> weights;  // one row of items per capacity
  std::vector<double> capacities;
  double stated_optimum = 0;  // what a file says, or 0; the solver never looks at it
};

/// The items of most profit whose weights stay within every capacity. Answers are always feasible.
class Knapsack : public Problem {
 public:
  /// Throws InputError for arrays that do not fit each other, or a negative weight or capacity.
  explicit Knapsack(KnapsackTable table);

  [[nodiscard]] Domain domain() const override { return binary(std::ssize(table_.profits)); }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::vector<Constraint> constraints() const override;
  [[nodiscard]] bool multilinear() const override { return true; }
  [[nodiscard]] bool maximizes() const override { return true; }
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Metrics metrics(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  void repair(Labels& labels) const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override { return 0.5; }
  bool write_formula(compiled::Tape& tape) const override;

 private:
  class Load;

  /// Drops the least efficient items other than `kept` until all fit, and fills up again.
  void refit(Load& load, Node kept) const;

  KnapsackTable table_;
  std::vector<Node> by_efficiency_;  // the most profit for the room taken first
  Uploads uploads_;
};

}  // namespace pqqa
