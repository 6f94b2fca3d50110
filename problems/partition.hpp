#pragma once

#include "pqqa/core/problem.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// Splits the nodes into K parts with the lightest cut. No part may be empty, or weigh more than
/// floor((1 + imbalance) ceil(total / K)); with node weights that are not whole numbers, nothing
/// is rounded. The energy is the cut plus a penalty on the parts' squared distance from total / K.
class Partition : public Problem {
 public:
  Partition(Graph graph, int parts, double imbalance = 0.03);

  [[nodiscard]] double capacity() const { return capacity_; }

  [[nodiscard]] Domain domain() const override;
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::optional<Structure> structure() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Metrics metrics(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  [[nodiscard]] std::optional<Settings> settings(Preset preset) const override;
  [[nodiscard]] std::unique_ptr<Problem> with_penalty(double penalty) const override;
  [[nodiscard]] Labels first_solution() const override;
  void repair(Labels& labels) const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] bool decomposes(const Options& options) const override;
  [[nodiscard]] Proposal propose(Attempt& attempt) const override;
  [[nodiscard]] std::vector<Specialist> specialists(const Settings& settings) const override;

 private:
  [[nodiscard]] double balance_constant() const;

  Graph graph_;
  int parts_;
  double capacity_;
  double penalty_;
  Uploads uploads_;
};

}  // namespace pqqa
