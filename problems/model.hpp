#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "pqqa/core/formula_problem.hpp"
#include "pqqa/core/summary.hpp"
#include "pqqa/problems/math_model.hpp"

namespace pqqa {

class Formulation;

/// A model as a Problem. A binary variable has one label, and any other has three, which hold its
/// value exactly.
class ModelProblem final : public FormulaProblem {
 public:
  /// Throws as MathModel::validate() does.
  explicit ModelProblem(MathModel model);

  [[nodiscard]] const MathModel& model() const;
  /// One per variable of the model.
  [[nodiscard]] std::vector<double> values(const Labels& labels) const;
  /// Throws InputError for a binary variable that is neither 0 nor 1.
  [[nodiscard]] Labels labels(const std::vector<double>& values) const;

  [[nodiscard]] Domain domain() const override;
  /// Throws InputError: a model has no tensor expression.
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] bool maximizes() const override { return model().maximize; }
  [[nodiscard]] std::optional<double> bound() const override;
  [[nodiscard]] Labels first_solution() const override;
  [[nodiscard]] std::optional<Reduction> reduce(Control& control) const override;

  [[nodiscard]] std::shared_ptr<const compiled::Formula> formula() const override;
  [[nodiscard]] std::vector<Violation> violations(const Labels& labels) const override;
  [[nodiscard]] std::uint64_t digest() const override;

 private:
  explicit ModelProblem(std::shared_ptr<const Formulation> formulation)
      : formulation_(std::move(formulation)) {}

  std::shared_ptr<const Formulation> formulation_;
};

struct ModelResult : Summary {
  std::vector<double> values;  // one per variable
};

/// `initial` is empty, or has a value for each variable.
ModelResult solve(MathModel model, Options options = {}, const std::vector<double>& initial = {});

}  // namespace pqqa
