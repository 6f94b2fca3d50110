#include "pqqa/core/constraint.hpp"

namespace pqqa {
namespace {

/// f - limit, or the opposite. What is wrong with f is left for the solver's checks to name.
Expression difference(Expression f, Limit limit, bool opposite) {
  if (!f) return f;
  return [f = std::move(f), limit = std::move(limit), opposite](const Variables& x) {
    at::Tensor values = f(x);
    if (!values.defined()) return values;
    values = limit.tensor.defined() ? values.sub(limit.tensor) : values.sub(limit.number);
    return opposite ? values.neg() : values;
  };
}

}  // namespace

Constraint at_most(std::string name, Expression f, Limit limit, std::optional<double> weight) {
  return at_most_zero(std::move(name), difference(std::move(f), std::move(limit), false), weight);
}

Constraint at_least(std::string name, Expression f, Limit limit, std::optional<double> weight) {
  return at_most_zero(std::move(name), difference(std::move(f), std::move(limit), true), weight);
}

Constraint equal_to(std::string name, Expression f, Limit value, std::optional<double> weight) {
  return equal_to_zero(std::move(name), difference(std::move(f), std::move(value), false), weight);
}

}  // namespace pqqa
