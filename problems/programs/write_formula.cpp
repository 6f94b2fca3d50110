#include <array>
#include <cmath>

#include "pqqa/core/formula/exact_labels.hpp"
#include "pqqa/core/formula/lower.hpp"
#include "pqqa/problems/programs/formulation.hpp"

namespace pqqa {

class Formulation::Writer {
 public:
  explicit Writer(const Formulation& formulation)
      : own_(formulation),
        model_(formulation.model()),
        unreduced_(own_.presolved_ ? linear::Program() : own_.linear_part()),
        program_(own_.presolved_ ? own_.presolved_->program : unreduced_) {
    for (const linear::Range& bounds : own_.bounds_) variables_.emplace_back(bounds.low);
    for (std::size_t place = 0; place < own_.searched_.size(); ++place)
      variables_[own_.searched_[place]] = compiled::Tape::input(static_cast<std::int64_t>(place));
  }

  compiled::Formula run() {
    const auto has_products = [](const MathModel::Row& row) { return !row.sum.products.empty(); };
    const bool is_linear =
        model_.objective.products.empty() && std::ranges::none_of(model_.rows, has_products);
    compiled::Formula formula = is_linear ? with_linear_objective() : with_products();
    add_linear_rows(formula);
    return formula;
  }

 private:
  using Value = compiled::Value;
  /// Below the model's, so that rounding error leaves a solution feasible there.
  static constexpr double kTolerance = MathModel::kTolerance / 2;

  [[nodiscard]] const Value& column(std::int32_t index) const {
    return variables_[own_.presolved_ ? own_.presolved_->lifting.kept[index] : index];
  }

  [[nodiscard]] compiled::Formula inputs() const {
    std::vector<compiled::Interval> ranges;
    for (const Node variable : own_.searched_)
      ranges.push_back({own_.bounds_[variable].low, own_.bounds_[variable].high});
    return compiled::exact_inputs(ranges, own_.bits_, own_.reals_);
  }

  /// No tape is needed then, which would take several times the memory.
  [[nodiscard]] compiled::Formula with_linear_objective() const {
    compiled::Formula formula = inputs();
    std::vector<compiled::Term> terms;
    for (std::int32_t index = 0; index < program_.width(); ++index) {
      if (program_.costs[index] != 0)
        terms.push_back({column(index).node, compiled::kOne, program_.costs[index]});
    }
    formula.objective = formula.add_unit(program_.constant, terms);
    return formula;
  }

  Value write(compiled::Tape& tape, const MathModel::Sum& sum) const {
    std::vector<Value> terms;
    for (const auto [variable, weight] : sum.terms)
      terms.push_back(variables_[variable].times(weight));
    std::vector<Value> factors;
    for (const MathModel::Product& product : sum.products) {
      factors.clear();
      for (const auto [variable, is_negated] : product.factors)
        factors.push_back(is_negated ? variables_[variable].times(-1).plus(1)
                                     : variables_[variable]);
      terms.push_back(tape.product(factors).times(product.weight));
    }
    return tape.sum(terms);
  }

  compiled::Formula with_products() {
    compiled::Tape tape(inputs());
    std::vector<Value> zeros;
    std::vector<Value> excesses;
    const auto require = [&](Value value, linear::Range wanted, linear::Range possible) {
      if (wanted.is_fixed()) return zeros.push_back(value.plus(-wanted.low));
      if (possible.high > wanted.high + kTolerance) excesses.push_back(value.plus(-wanted.high));
      if (possible.low < wanted.low - kTolerance)
        excesses.push_back(value.times(-1).plus(wanted.low));
    };
    std::vector<bool> defines(model_.rows.size());
    std::vector<linear::Range> bounds = own_.bounds_;
    for (const auto [variable, index, weight] : own_.definitions_) {
      const MathModel::Row& row = model_.rows[index];
      defines[index] = true;
      variables_[variable] = 0;
      bounds[variable] = {0, 0};
      variables_[variable] = write(tape, row.sum).plus(-row.low).times(-1 / weight);
      require(variables_[variable], own_.bounds_[variable],
              range_of(row.sum, bounds).plus(-row.low).times(-1 / weight));
    }
    for (std::size_t index = 0; index < model_.rows.size(); ++index) {
      const MathModel::Row& row = model_.rows[index];
      if (!row.sum.products.empty() && !defines[index])
        require(write(tape, row.sum), {row.low, row.high}, range_of(row.sum, bounds));
    }
    std::vector<Value> costs{
        write(tape, {.products = model_.objective.products}).times(model_.maximize ? -1 : 1),
        program_.constant};
    for (std::int32_t index = 0; index < program_.width(); ++index)
      costs.push_back(column(index).times(program_.costs[index]));
    tape.minimise(tape.sum(costs));
    tape.require("equalities with products", zeros, {.is_equality = true, .tolerance = kTolerance});
    tape.require("inequalities with products", excesses, {.tolerance = kTolerance});
    return compiled::lower(tape);
  }

  void add_linear_rows(compiled::Formula& formula) const {
    const auto equalities = static_cast<std::int32_t>(formula.constraints.size());
    formula.constraints.insert(formula.constraints.end(),
                               {"equalities", "lower limits", "upper limits"});
    formula.terms.reserve(formula.terms.size() + program_.rows.entries());
    std::vector<compiled::Term> terms;
    for (std::int32_t row = 0; row < program_.height(); ++row) {
      const auto add = [&](double sign, double side, std::int32_t kind) {
        if (std::isinf(side)) return;
        terms.clear();
        for (const auto [index, value] : program_.rows[row])
          terms.push_back({column(index).node, compiled::kOne, sign * value});
        formula.rows.push_back({.node = formula.add_unit(-sign * side, terms),
                                .is_equality = kind == 0,
                                .tolerance = kTolerance,
                                .constraint = equalities + kind});
      };
      const linear::Range sides = program_.sides[row];
      add(1, sides.high, sides.is_fixed() ? 0 : 2);
      if (!sides.is_fixed()) add(-1, sides.low, 1);
    }
  }

  const Formulation& own_;
  const MathModel& model_;
  linear::Program unreduced_;
  const linear::Program& program_;
  std::vector<Value> variables_;
};

compiled::Formula Formulation::formula() const { return Writer(*this).run(); }

}  // namespace pqqa
