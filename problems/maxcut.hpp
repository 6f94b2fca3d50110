#pragma once

#include "pqqa/core/problem.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// Splits the nodes in two so that the edges between the sides weigh the most. Weights may be
/// negative. The energy is minus the cut.
class MaxCut : public Problem {
 public:
  explicit MaxCut(Graph graph);

  [[nodiscard]] Domain domain() const override;
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::optional<Structure> structure() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Metrics metrics(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  [[nodiscard]] std::optional<Settings> settings(Preset preset) const override;
  [[nodiscard]] bool maximizes() const override { return true; }
  [[nodiscard]] Labels first_solution() const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] std::optional<Reduction> reduce(Control& control) const override;
  [[nodiscard]] std::vector<Specialist> specialists(const Settings& settings) const override;

 private:
  Graph graph_;
  double total_weight_;
  Uploads uploads_;
};

}  // namespace pqqa
