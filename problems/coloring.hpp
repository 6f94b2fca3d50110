#pragma once

#include "pqqa/core/problem.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// Gives each node one of K colours so that the fewest edges join equal colours. The energy is
/// the number of those conflicts, and only a colouring without any is feasible.
class Coloring : public Problem {
 public:
  Coloring(Graph graph, int colors);

  [[nodiscard]] Domain domain() const override;
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::optional<Structure> structure() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Metrics metrics(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  [[nodiscard]] std::optional<Settings> settings(Preset preset) const override;
  [[nodiscard]] Labels first_solution() const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override { return 1; }
  [[nodiscard]] std::optional<Reduction> reduce(Control& control) const override;
  [[nodiscard]] std::vector<Specialist> specialists(const Settings& settings) const override;

 private:
  Graph graph_;
  int colors_;
  Uploads uploads_;
};

}  // namespace pqqa
