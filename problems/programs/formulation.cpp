#include "pqqa/problems/programs/formulation.hpp"

#include <cmath>

#include "pqqa/core/formula/exact_labels.hpp"
#include "pqqa/core/linear/rounding.hpp"

namespace pqqa {
namespace {

using linear::Range;

template <typename Visit>
void for_each_factor(const MathModel::Sum& sum, const Visit& visit) {
  for (const MathModel::Product& product : sum.products) {
    for (const MathModel::Factor& factor : product.factors) visit(factor.variable);
  }
}

template <typename Visit>
void for_each_variable(const MathModel::Sum& sum, const Visit& visit) {
  for (const MathModel::Term& term : sum.terms) visit(term.variable);
  for_each_factor(sum, visit);
}

/// Whether the row, divided by `weight`, has only whole numbers.
bool has_whole_steps(const MathModel& model, const MathModel::Row& row, double weight) {
  const auto is_whole = [&](double value) { return value / weight == std::rint(value / weight); };
  bool holds = is_whole(row.low) &&
               std::ranges::all_of(row.sum.terms, is_whole, &MathModel::Term::weight) &&
               std::ranges::all_of(row.sum.products, is_whole, &MathModel::Product::weight);
  for_each_variable(row.sum,
                    [&](Node variable) { holds = holds && model.variables[variable].is_integer; });
  return holds;
}

}  // namespace

Formulation::Formulation(std::shared_ptr<const MathModel> model) : model_(std::move(model)) {
  linear::Program columns;
  for (const MathModel::Variable& variable : model_->variables) {
    searched_.push_back(columns.width());
    columns.add_column(0, {variable.low, variable.high}, variable.is_integer);
  }
  bounds_ = std::move(columns.bounds);
  order_searched(columns.integers);
}

void Formulation::order_searched(std::span<const std::uint8_t> integers) {
  const auto reals = std::stable_partition(searched_.begin(), searched_.end(),
                                           [&](Node variable) { return integers[variable] != 0; });
  const auto numbers = std::stable_partition(searched_.begin(), reals, [&](Node variable) {
    return bounds_[variable] == Range{0, 1};
  });
  bits_ = numbers - searched_.begin();
  reals_ = searched_.end() - reals;
}

linear::Program Formulation::linear_part() const {
  const double sign = model_->maximize ? -1 : 1;
  linear::Program program{.constant = sign * model_->constant};
  for (const MathModel::Variable& variable : model_->variables)
    program.add_column(0, {variable.low, variable.high}, variable.is_integer);
  for (const auto [variable, weight] : model_->objective.terms)
    program.costs[variable] += sign * weight;
  std::int64_t entries = 0;
  for (const MathModel::Row& row : model_->rows) entries += std::ssize(row.sum.terms);
  program.rows.reserve(entries);
  linear::Accumulator sum(program.width());
  for (const MathModel::Row& row : model_->rows) {
    if (!row.sum.products.empty()) continue;
    // Terms in order have nothing to merge, which spares a miss of the cache for each.
    const bool is_ordered =
        std::ranges::adjacent_find(row.sum.terms, std::greater_equal(),
                                   &MathModel::Term::variable) == row.sum.terms.end();
    for (const auto [variable, weight] : row.sum.terms) {
      if (is_ordered && weight != 0) {
        program.rows.push(variable, weight);
      } else {
        sum.add(variable, weight);
      }
    }
    program.add_row(sum.take(), {row.low, row.high});
  }
  return program;
}

void Formulation::find_definitions() {
  std::vector<int> uses(model_->variables.size());
  for (const MathModel::Row& row : model_->rows)
    for_each_variable(row.sum, [&](Node variable) { ++uses[variable]; });
  for (std::size_t index = 0; index < model_->rows.size(); ++index) {
    const MathModel::Row& row = model_->rows[index];
    if (row.sum.products.empty() || row.low != row.high) continue;
    const auto found = std::ranges::find_if(row.sum.terms, [&](const MathModel::Term& term) {
      return uses[term.variable] == 1 && term.weight != 0 && !bounds_[term.variable].is_fixed() &&
             (!model_->variables[term.variable].is_integer ||
              has_whole_steps(*model_, row, term.weight));
    });
    if (found != row.sum.terms.end())
      definitions_.push_back({found->variable, index, found->weight});
  }
}

std::shared_ptr<const Formulation> Formulation::presolved() const {
  std::vector<std::uint8_t> read_elsewhere(model_->variables.size());
  const auto note = [&](Node variable) { read_elsewhere[variable] = 1; };
  for_each_factor(model_->objective, note);
  for (const MathModel::Row& row : model_->rows) {
    if (!row.sum.products.empty()) for_each_variable(row.sum, note);
  }
  auto result = std::make_shared<Formulation>(*this);
  std::int64_t work = 0;
  result->presolved_ = linear::as_presolved(linear_part());
  if (!linear::presolve(*result->presolved_, read_elsewhere, work)) return nullptr;
  auto& [program, lifting] = *result->presolved_;
  program.columns = {};

  std::vector<std::uint8_t> integers(bounds_.size());
  for (std::size_t variable = 0; variable < bounds_.size(); ++variable) {
    if (read_elsewhere[variable] != 0)
      result->bounds_[variable] = {lifting.base[variable], lifting.base[variable]};
  }
  for (std::int32_t column = 0; column < program.width(); ++column) {
    result->bounds_[lifting.kept[column]] = program.bounds[column];
    integers[lifting.kept[column]] = program.integers[column];
  }
  result->find_definitions();
  std::vector<bool> is_defined(bounds_.size());
  for (const Definition& definition : result->definitions_) is_defined[definition.variable] = true;
  result->searched_ = lifting.kept;
  std::erase_if(result->searched_, [&](Node variable) { return is_defined[variable]; });
  result->order_searched(integers);
  return result;
}

Domain Formulation::domain() const {
  return compiled::exact_domain(static_cast<Node>(bits_),
                                static_cast<Node>(searched_.size() - bits_));
}

std::vector<double> Formulation::values(const Labels& labels) const {
  const std::vector<double> own = compiled::exact_values(labels, bits_);
  std::vector<double> all(bounds_.size());
  for (std::size_t place = 0; place < searched_.size(); ++place) all[searched_[place]] = own[place];
  if (!presolved_) return all;
  all = presolved_->lifting.lift(presolved_->lifting.restrict(all));
  for (const auto [variable, row, weight] : definitions_)
    all[variable] = (model_->rows[row].low - model_->rows[row].sum.at(all)) / weight + 0.0;
  return all;
}

Labels Formulation::labels(const std::vector<double>& values) const {
  std::vector<double> own;
  for (const Node variable : searched_) {
    // A solution of the model may lie outside what the presolve has left.
    own.push_back(presolved_ ? bounds_[variable].clamp(values[variable]) : values[variable]);
  }
  return compiled::exact_labels(own, bits_);
}

std::vector<double> Formulation::greedy_values() const {
  linear::Program program = linear_part();
  program.finish();
  std::int64_t work = 0;
  return linear::greedy_solution(program, work);
}

double Formulation::least_objective() const {
  const double sign = model_->maximize ? -1 : 1;
  if (!presolved_)
    return range_of(model_->objective, bounds_).plus(model_->constant).times(sign).low;
  const linear::Program& program = presolved_->program;
  double least = program.constant +
                 range_of({.products = model_->objective.products}, bounds_).times(sign).low;
  for (std::int32_t column = 0; column < program.width(); ++column)
    least +=
        program.costs[column] != 0 ? program.bounds[column].times(program.costs[column]).low : 0;
  return least;
}

}  // namespace pqqa
