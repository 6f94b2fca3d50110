#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pqqa/core/domain.hpp"
#include "pqqa/core/formula/function.hpp"

namespace pqqa::compiled {

/// Numbers a node of a formula. First comes the constant 1, then the inputs, and then the units.
using Index = std::int32_t;
inline constexpr Index kOne = 0;

/// A node that the solver sets: a variable's value, or whether a variable has one of its values.
struct Input {
  enum class Kind : std::uint8_t { two_valued, one_hot, integer, real };

  Kind kind = Kind::two_valued;
  Node variable = 0;
  double low = 0;
  double high = 1;

  /// Whether it takes only the two ends of its range.
  [[nodiscard]] bool is_switch() const { return kind <= Kind::one_hot; }
  [[nodiscard]] bool is_bit() const { return is_switch() && low == 0 && high == 1; }
};

/// weight × first × second. In a linear term, `second` is kOne.
struct Term {
  Index first;
  Index second;
  double weight;
};

/// A node that is function(constant + Σ terms), over earlier nodes.
struct Unit {
  std::int64_t begin = 0;  // of its linear terms
  std::int64_t products = 0;
  std::int64_t end = 0;
  double constant = 0;
  double parameter = 0;
  Function function = Function::identity;

  [[nodiscard]] bool is_affine() const { return products == end && function == Function::identity; }
};

/// Says that a unit, which nothing else reads, is at most zero or equal to zero.
struct Row {
  Index node = 0;
  bool is_equality = false;
  double tolerance = 0;
  double weight = 0;            // of the user's own penalty; 0 where the solver sets the price
  std::int32_t constraint = 0;  // which of the constraints it comes from

  /// By how much a value breaks the row.
  [[nodiscard]] double excess(double value) const {
    return value > tolerance ? value : is_equality && value < -tolerance ? -value : 0;
  }
};

/// An objective to minimise and its constraints, as plain data.
struct Formula {
  /// With the domain's inputs, in the order of its cells in a tensor.
  explicit Formula(const Domain& variables);

  Domain domain;
  std::vector<Input> inputs;  // by node; the first stands for the constant
  std::vector<Unit> units;
  std::vector<Term> terms;
  Index objective = 0;  // a unit that nothing reads
  std::vector<Row> rows;
  std::vector<std::string> constraints;  // their names
  /// If set, labels are those of exact_labels.hpp with so many bits, and not the domain's.
  std::optional<std::size_t> exact_bits;

  [[nodiscard]] Index first_unit() const { return static_cast<Index>(inputs.size()); }
  [[nodiscard]] Index nodes() const { return static_cast<Index>(inputs.size() + units.size()); }
  [[nodiscard]] bool is_input(Index node) const { return node < first_unit(); }
  [[nodiscard]] bool is_bit(Index node) const { return is_input(node) && inputs[node].is_bit(); }
  [[nodiscard]] const Unit& unit(Index node) const { return units[node - first_unit()]; }
  Unit& unit(Index node) { return units[node - first_unit()]; }

  [[nodiscard]] std::span<const Term> terms_of(const Unit& unit) const {
    return {terms.data() + unit.begin, terms.data() + unit.end};
  }
  [[nodiscard]] std::span<const Term> linear_terms(const Unit& unit) const {
    return {terms.data() + unit.begin, terms.data() + unit.products};
  }
  [[nodiscard]] std::span<const Term> product_terms(const Unit& unit) const {
    return {terms.data() + unit.products, terms.data() + unit.end};
  }
  /// Whether the unit is an affine sum of inputs.
  [[nodiscard]] bool is_linear(const Unit& unit) const;
  /// Whether a linear term of the objective wants a maximum over several terms lower.
  [[nodiscard]] bool is_peak(const Term& term) const {
    return term.weight > 0 && !is_input(term.first) &&
           unit(term.first).function == Function::maximum && terms_of(unit(term.first)).size() > 2;
  }
  /// Roughly the nanoseconds of one pass over it.
  [[nodiscard]] double pass_work() const;

  /// Appends a unit. `own` must not lie in `terms`.
  Index add_unit(double constant, std::span<const Term> own, Function function = {},
                 double parameter = 0);
  /// Drops the units that neither the objective nor a row depends on.
  void prune();

  /// A value for every node, with the inputs set and the units still 0.
  [[nodiscard]] std::vector<double> inputs_at(const Labels& labels) const;
  /// The nearest labels. `values` may end after the inputs.
  [[nodiscard]] Labels labels_of(std::span<const double> values) const;
  /// The nearest value that an integer or a real input can take.
  [[nodiscard]] double snapped(Index input, double value) const;
};

}  // namespace pqqa::compiled
