#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "pqqa/core/formula_problem.hpp"
#include "pqqa/core/summary.hpp"

namespace pqqa {

/// A mathematical program, as an LP, MPS or OPB file states one.
struct MathModel {
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();
  /// A feasible solution keeps every row, bound and whole number to within this.
  static constexpr double kTolerance = 1e-6;

  struct Variable {
    std::string name;
    double low = 0;
    double high = kInfinity;
    bool is_integer = false;
  };
  struct Term {
    Node variable;
    double weight;
  };
  struct Factor {
    Node variable;
    bool is_negated = false;  // it then stands for 1 - x
  };
  struct Product {
    std::vector<Factor> factors;
    double weight;
  };
  /// A variable may come up more than once.
  struct Sum {
    std::vector<Term> terms;
    std::vector<Product> products;

    [[nodiscard]] double at(const std::vector<double>& values) const;
  };
  struct Row {
    std::string name;
    Sum sum;
    double low = -kInfinity;
    double high = kInfinity;
  };

  std::vector<Variable> variables;
  std::vector<Row> rows;
  Sum objective;
  double constant = 0;
  bool maximize = false;

  /// Throws InputError for a number that is not one, an unknown variable, or crossed bounds.
  void validate() const;

  /// In the model's own sense, with its constant.
  [[nodiscard]] double objective_at(const std::vector<double>& values) const;
  /// The rows that the values break, by name and number; then the variables that are out of bounds
  /// or not whole.
  [[nodiscard]] std::vector<Violation> violations_at(const std::vector<double>& values) const;
};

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
