#pragma once

#include <memory>
#include <vector>

#include "pqqa/core/problem.hpp"

namespace pqqa {

/// Problems of one kind side by side, as a single problem.
class Union final : public Problem {
 public:
  struct Part {
    std::shared_ptr<const Problem> problem;  // with the run's penalty
    Node first = 0;
    Node variables = 0;
    double unit = 1;  // the factor on its energy, so that one range of γ suits all parts

    [[nodiscard]] Labels labels_in(const Labels& all) const {
      return {all.begin() + first, all.begin() + first + variables};
    }
  };

  /// The problems must outlive the union. Throws InputError if they do not go together.
  Union(const std::vector<const Problem*>& problems, const Options& options);

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  /// That of the largest part.
  [[nodiscard]] std::optional<double> penalty() const { return penalty_; }

  [[nodiscard]] Domain domain() const override { return domain_; }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::optional<Structure> structure() const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] std::optional<Settings> settings(Preset /*preset*/) const override {
    return settings_;
  }
  void repair(Labels& labels) const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] bool separable() const override { return true; }
  void merge(Labels& labels, const Labels& other) const override;

 private:
  std::vector<Part> parts_;
  Domain domain_ = binary(0);
  std::optional<Settings> settings_;
  std::optional<double> penalty_;
};

}  // namespace pqqa
