#pragma once

#include "pqqa/core/problem.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// The heaviest set of nodes that are all adjacent: an independent set of the complement, with
/// the same energy. The complement is built only for a dense graph; on a sparse one the energy
/// counts all pairs and takes the edges off again.
class MaxClique : public Problem {
 public:
  /// solve() sets the penalty from its preset or options; this one is for direct use of energy().
  explicit MaxClique(Graph graph, double penalty = 2);

  [[nodiscard]] Domain domain() const override;
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::optional<Structure> structure() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Metrics metrics(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  [[nodiscard]] std::optional<Settings> settings(Preset preset) const override;
  [[nodiscard]] bool maximizes() const override { return true; }
  [[nodiscard]] std::unique_ptr<Problem> with_penalty(double penalty) const override;
  [[nodiscard]] Labels first_solution() const override;
  void repair(Labels& labels) const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override;
  [[nodiscard]] std::optional<Reduction> reduce(Control& control) const override;
  [[nodiscard]] bool decomposes(const Options& options) const override;
  [[nodiscard]] Proposal propose(Attempt& attempt) const override;
  [[nodiscard]] std::vector<Specialist> specialists(const Settings& settings) const override;

 private:
  Graph graph_;
  double penalty_;
  std::vector<double> masses_;
  std::optional<Graph> complement_;
  Uploads uploads_;
};

}  // namespace pqqa
