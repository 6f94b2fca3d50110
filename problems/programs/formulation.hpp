#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "pqqa/core/formula/formula.hpp"
#include "pqqa/core/linear/presolve.hpp"
#include "pqqa/problems/model.hpp"

namespace pqqa {

/// Which variables of a model are searched, and how the others follow from them.
class Formulation {
 public:
  /// MIPLIB's solutions keep whole numbers to this.
  static constexpr double kNearlyBit = 1e-4;

  /// One that searches every variable.
  explicit Formulation(std::shared_ptr<const MathModel> model);
  /// Nothing if it would be no simpler, or if the rows contradict each other.
  [[nodiscard]] std::shared_ptr<const Formulation> presolved() const;

  [[nodiscard]] const MathModel& model() const { return *model_; }
  [[nodiscard]] Domain domain() const;
  /// The searched variables that are binary.
  [[nodiscard]] std::span<const Node> bits() const { return std::span(searched_).first(bits_); }

  // Values are those of all the model's variables.
  [[nodiscard]] std::vector<double> values(const Labels& labels) const;
  [[nodiscard]] Labels labels(const std::vector<double>& values) const;
  [[nodiscard]] std::vector<double> greedy_values() const;

  /// From the bounds alone, as a minimum.
  [[nodiscard]] double least_objective() const;
  [[nodiscard]] compiled::Formula formula() const;

 private:
  /// An equality with products, in which alone the variable comes up.
  struct Definition {
    Node variable;
    std::size_t row;
    double weight;
  };
  class Writer;

  /// The linear rows and the linear part of the objective, as a minimum.
  [[nodiscard]] linear::Program linear_part() const;
  void find_definitions();
  void order_searched(std::span<const std::uint8_t> integers);

  std::shared_ptr<const MathModel> model_;
  std::optional<linear::Presolved> presolved_;
  std::vector<Definition> definitions_;
  std::vector<linear::Range> bounds_;  // by variable
  std::vector<Node> searched_;         // the bits, then the other integers, then the reals
  std::size_t bits_ = 0;
  std::size_t reals_ = 0;
};

/// An interval that holds the sum's every value within the bounds.
linear::Range range_of(const MathModel::Sum& sum, std::span<const linear::Range> bounds);

}  // namespace pqqa
