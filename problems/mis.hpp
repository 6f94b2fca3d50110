#pragma once

#include "pqqa/core/problem.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// The heaviest set of nodes with no edge inside. The energy is minus the weight, plus
/// penalty √(w_i w_j) for each edge inside; from a penalty of 1 up, no violation pays.
class MaxIndependentSet : public Problem {
 public:
  /// solve() sets the penalty from its preset or options; this one is for direct use of energy().
  explicit MaxIndependentSet(Graph graph, double penalty = 2);

  [[nodiscard]] Domain domain() const override;
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::optional<Structure> structure() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Metrics metrics(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  [[nodiscard]] std::optional<Settings> settings(Preset preset) const override;
  [[nodiscard]] bool maximizes() const override { return true; }
  [[nodiscard]] std::unique_ptr<Problem> with_penalty(double penalty) const override;
  void repair(Labels& labels) const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override;
  [[nodiscard]] std::optional<Reduction> reduce(Control& control) const override;
  [[nodiscard]] std::vector<Specialist> specialists(const Settings& settings) const override;

 private:
  Graph graph_;
  double penalty_;
  std::vector<double> masses_;
  Uploads uploads_;
};

}  // namespace pqqa
