#include "pqqa/problems/model.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "pqqa/core/search.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/problems/programs/formulation.hpp"

namespace pqqa {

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
  model().check_count(values);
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
  return model().score_at(formulation_->values(labels));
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
