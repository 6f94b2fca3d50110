#include "pqqa/problems/math_model.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pqqa/optim/error.hpp"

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

void MathModel::check_count(const std::vector<double>& values) const {
  if (values.size() == variables.size()) return;
  throw InputError(fmt::format("the solution has {} values, but the model has {} variables",
                               values.size(), variables.size()));
}

double MathModel::objective_at(const std::vector<double>& values) const {
  check_count(values);
  return constant + objective.at(values) + 0.0;
}

std::vector<Violation> MathModel::violations_at(const std::vector<double>& values) const {
  check_count(values);
  std::vector<Violation> violations;
  for_each_violation(
      *this, values,
      [&](const char* prefix, const std::string& name, std::int64_t index, double amount) {
        violations.push_back({prefix + name, index, amount});
      });
  return violations;
}

Score MathModel::score_at(const std::vector<double>& values) const {
  Score score{objective_at(values)};
  for_each_violation(*this, values,
                     [&](const char* /*prefix*/, const std::string& /*name*/,
                         std::int64_t /*index*/, double amount) {
                       score.feasible = false;
                       score.violation += amount;
                     });
  return score;
}

}  // namespace pqqa
