#include "pqqa/problems/model.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "pqqa/core/search.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/problems/programs/formulation.hpp"

namespace pqqa {
namespace {

void check_sum(const MathModel& model, const MathModel::Sum& sum, const std::string& owner) {
  const auto check = [&](Node variable, double weight) {
    if (variable < 0 || variable >= std::ssize(model.variables)) {
      throw InputError(fmt::format("{} has variable {}, but the model numbers them 0 to {}", owner,
                                   variable, std::ssize(model.variables) - 1));
    }
    if (!std::isfinite(weight))
      throw InputError(fmt::format("{} has the coefficient {}", owner, weight));
  };
  for (const MathModel::Term& term : sum.terms) check(term.variable, term.weight);
  for (const MathModel::Product& product : sum.products) {
    if (product.factors.empty()) throw InputError(owner + " has a product without factors");
    for (const MathModel::Factor& factor : product.factors) check(factor.variable, product.weight);
  }
}

void check_range(double low, double high, const std::string& owner) {
  if (!(low <= high) || low == MathModel::kInfinity || high == -MathModel::kInfinity)
    throw InputError(fmt::format("{} must be from {} to {}, which no number is", owner, low, high));
}

/// Calls visit(name, number, amount) for each row and variable that is off.
template <typename Visit>
void for_each_violation(const MathModel& model, const std::vector<double>& values,
                        const Visit& visit) {
  const auto excess = [](double value, double low, double high) {
    return std::isfinite(value) ? std::max(low - value, value - high) : MathModel::kInfinity;
  };
  for (std::int64_t index = 0; const MathModel::Row& row : model.rows) {
    const double amount = excess(row.sum.at(values), row.low, row.high);
    if (amount > MathModel::kTolerance) visit("", row.name, index, amount);
    ++index;
  }
  for (std::int64_t index = 0; const MathModel::Variable& variable : model.variables) {
    const double value = values[index];
    const double outside = excess(value, variable.low, variable.high);
    const double fraction = variable.is_integer ? std::abs(value - std::rint(value)) : 0;
    if (outside > MathModel::kTolerance) visit("bounds of ", variable.name, index, outside);
    if (fraction > MathModel::kTolerance) visit("integrality of ", variable.name, index, fraction);
    ++index;
  }
}

void check_count(const MathModel& model, const std::vector<double>& values) {
  if (values.size() == model.variables.size()) return;
  throw InputError(fmt::format("the solution has {} values, but the model has {} variables",
                               values.size(), model.variables.size()));
}

}  // namespace

double MathModel::Sum::at(const std::vector<double>& values) const {
  // The longer sum keeps whole numbers exact up to 2⁶⁴ where the processor has one.
  long double sum = 0;
  for (const auto [variable, weight] : terms) sum += weight * values[variable];
  for (const Product& product : products) {
    double value = product.weight;
    for (const auto [variable, is_negated] : product.factors)
      value *= is_negated ? 1 - values[variable] : values[variable];
    sum += value;
  }
  return static_cast<double>(sum);
}

void MathModel::validate() const {
  const auto title = [](const char* kind, const std::string& name, std::size_t index) {
    return name.empty() ? fmt::format("{} {}", kind, index) : fmt::format("{} '{}'", kind, name);
  };
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const auto& [name, low, high, is_integer] = variables[index];
    if (!(low < high)) check_range(low, high, title("variable", name, index));
    if (is_integer && std::ceil(low - kTolerance) > std::floor(high + kTolerance)) {
      throw InputError(fmt::format("{} must be from {} to {}, which no whole number is",
                                   title("variable", name, index), low, high));
    }
  }
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const std::string owner = title("row", rows[index].name, index);
    check_range(rows[index].low, rows[index].high, owner);
    check_sum(*this, rows[index].sum, owner);
  }
  check_sum(*this, objective, "the objective");
  if (!std::isfinite(constant))
    throw InputError(fmt::format("the objective has the constant {}", constant));
}

double MathModel::objective_at(const std::vector<double>& values) const {
  check_count(*this, values);
  return constant + objective.at(values) + 0.0;
}

std::vector<Violation> MathModel::violations_at(const std::vector<double>& values) const {
  check_count(*this, values);
  std::vector<Violation> violations;
  for_each_violation(
      *this, values,
      [&](const char* prefix, const std::string& name, std::int64_t index, double amount) {
        violations.push_back({prefix + name, index, amount});
      });
  return violations;
}

ModelProblem::ModelProblem(MathModel model) {
  model.validate();
  formulation_ =
      std::make_shared<const Formulation>(std::make_shared<const MathModel>(std::move(model)));
}

const MathModel& ModelProblem::model() const { return formulation_->model(); }

Domain ModelProblem::domain() const { return formulation_->domain(); }

std::vector<double> ModelProblem::values(const Labels& labels) const {
  domain().check(labels);
  return formulation_->values(labels);
}

Labels ModelProblem::labels(const std::vector<double>& values) const {
  check_count(model(), values);
  for (const Node variable : formulation_->bits()) {
    if (std::min(std::abs(values[variable]), std::abs(values[variable] - 1)) <=
        Formulation::kNearlyBit)
      continue;
    throw InputError(fmt::format("'{}' is binary, but has the value {}",
                                 model().variables[variable].name, values[variable]));
  }
  return formulation_->labels(values);
}

Score ModelProblem::score(const Labels& labels) const {
  const std::vector<double> own = formulation_->values(labels);
  Score score{model().objective_at(own)};
  for_each_violation(model(), own,
                     [&](const char* /*prefix*/, const std::string& /*name*/,
                         std::int64_t /*index*/, double amount) {
                       score.feasible = false;
                       score.violation += amount;
                     });
  return score;
}

std::optional<double> ModelProblem::bound() const {
  const double least = formulation_->least_objective();
  if (!std::isfinite(least)) return std::nullopt;
  return maximizes() ? -least : least;
}

Labels ModelProblem::first_solution() const {
  return formulation_->labels(formulation_->greedy_values());
}

std::optional<Reduction> ModelProblem::reduce(Control& /*control*/) const {
  std::shared_ptr<const Formulation> smaller = formulation_->presolved();
  if (!smaller) return std::nullopt;
  const auto translation = [](auto from, auto to) {
    return [=](const Labels& labels) { return to->labels(from->values(labels)); };
  };
  return Reduction{.kernel = std::make_unique<ModelProblem>(ModelProblem(smaller)),
                   .lift = translation(smaller, formulation_),
                   .restrict = translation(formulation_, smaller)};
}

std::shared_ptr<const compiled::Formula> ModelProblem::formula() const {
  return std::make_shared<const compiled::Formula>(formulation_->formula());
}

std::vector<Violation> ModelProblem::violations(const Labels& labels) const {
  return model().violations_at(values(labels));
}

std::uint64_t ModelProblem::digest() const {
  std::uint64_t state = 0;
  const auto add = [&](auto... numbers) {
    ((state = derive_seed(state, std::bit_cast<std::uint64_t>(static_cast<double>(numbers) + 0.0))),
     ...);
  };
  const auto add_sum = [&](const MathModel::Sum& sum) {
    add(sum.terms.size(), sum.products.size());
    for (const auto [variable, weight] : sum.terms) add(variable, weight);
    for (const MathModel::Product& product : sum.products) {
      add(product.weight);
      for (const auto [variable, is_negated] : product.factors) add(variable, is_negated);
    }
  };
  for (const MathModel::Variable& variable : model().variables)
    add(variable.low, variable.high, variable.is_integer);
  for (const MathModel::Row& row : model().rows) {
    add(row.low, row.high);
    add_sum(row.sum);
  }
  add_sum(model().objective);
  add(model().constant);
  return state;
}

ModelResult solve(MathModel model, Options options, const std::vector<double>& initial) {
  const ModelProblem problem(std::move(model));
  if (!initial.empty()) options.initial = problem.labels(initial);
  ModelResult result{search(problem, options)};
  result.values = problem.values(result.labels);
  return result;
}

}  // namespace pqqa
