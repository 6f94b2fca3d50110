#pragma once

#include "pqqa/core/problem.hpp"
#include "pqqa/optim/uploads.hpp"

namespace pqqa {

/// A problem that is nothing but a Structure, and so runs on both engines.
class Quadratic : public Problem {
 public:
  /// Throws InputError if the structure does not fit the domain.
  Quadratic(Domain domain, Structure structure);

  [[nodiscard]] Domain domain() const override { return domain_; }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::optional<Structure> structure() const override { return structure_; }
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] std::vector<Specialist> specialists(const Settings& settings) const override;

 private:
  Domain domain_;
  Structure structure_;
  Uploads uploads_;
};

}  // namespace pqqa
