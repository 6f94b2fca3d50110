#pragma once

#include <limits>
#include <string>
#include <vector>

#include "pqqa/core/score.hpp"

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

  /// Throws InputError unless there is one per variable.
  void check_count(const std::vector<double>& values) const;
  /// In the model's own sense, with its constant.
  [[nodiscard]] double objective_at(const std::vector<double>& values) const;
  /// That objective, and the sum of the violations.
  [[nodiscard]] Score score_at(const std::vector<double>& values) const;
  /// The rows that the values break, by name and number; then the variables that are out of bounds
  /// or not whole.
  [[nodiscard]] std::vector<Violation> violations_at(const std::vector<double>& values) const;
};

}  // namespace pqqa
