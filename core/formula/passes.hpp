#pragma once

#include <cmath>
#include <type_traits>
#include <vector>

#include "pqqa/core/formula/formula.hpp"

// A formula's value and gradient, on one double or on a vector of floats.

namespace pqqa::compiled {

/// The same node in several anneals. Four floats are a register on every processor.
inline constexpr int kLanes = 4;
using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

inline double times(double weight, double value) { return weight * value; }
inline Lanes times(double weight, Lanes value) { return static_cast<float>(weight) * value; }

inline bool is_zero(double value) { return value == 0; }
inline bool is_zero(Lanes value) {
  const auto set = value != 0;
  return (set[0] | set[1] | set[2] | set[3]) == 0;
}

/// function(first, second) on each lane.
template <typename Number, typename Scalar>
Number lanewise(Number first, Number second, const Scalar& function) {
  if constexpr (std::is_same_v<Number, double>) {
    return function(first, second);
  } else {
    for (int lane = 0; lane < kLanes; ++lane) {
      first[lane] = static_cast<float>(function(first[lane], second[lane]));
    }
    return first;
  }
}

/// What a unit's function is applied to.
template <typename Number>
Number argument(const Formula& formula, const Unit& unit, const Number* values) {
  Number sum = times(unit.constant, values[kOne]);
  const Term* term = formula.terms.data() + unit.begin;
  const Term* const products = formula.terms.data() + unit.products;
  if (unit.function == Function::maximum) {
    for (; term != products; ++term) sum = values[term->first] > sum ? values[term->first] : sum;
    return sum;
  }
  Number other{};  // two sums overlap their additions
  for (; products - term >= 2; term += 2) {
    sum += times(term[0].weight, values[term[0].first]);
    other += times(term[1].weight, values[term[1].first]);
  }
  for (; term != formula.terms.data() + unit.end; ++term) {
    other += times(term->weight, values[term->first] * values[term->second]);
  }
  return sum + other;
}

/// Fills in the units' values from the inputs', and keeps each unit's argument in `sums`.
template <typename Number>
void forward(const Formula& formula, std::vector<Number>& values, std::vector<Number>& sums) {
  Index node = formula.first_unit();
  for (const Unit& unit : formula.units) {
    const Number sum = sums[node] = argument(formula, unit, values.data());
    values[node++] = unit.function == Function::identity
                         ? sum
                         : lanewise(sum, sum, [&](double x, double /*same*/) {
                             return apply(unit.function, unit.parameter, x);
                           });
  }
}

/// After forward(): given each node's own weight in `slopes`, adds what reaches it through the
/// units that read it.
template <typename Number>
void backward(const Formula& formula, const std::vector<Number>& values,
              const std::vector<Number>& sums, std::vector<Number>& slopes) {
  for (Index node = formula.nodes() - 1; node >= formula.first_unit(); --node) {
    Number slope = slopes[node];
    if (is_zero(slope)) continue;
    const Unit& unit = formula.unit(node);
    if (unit.function == Function::maximum) {
      for (const Term& term : formula.terms_of(unit)) {
        const Number taken = values[term.first] == values[node] ? slope : Number{};
        slopes[term.first] += taken;
        slope -= taken;
      }
      continue;
    }
    if (unit.function != Function::identity) {
      slope *= lanewise(sums[node], values[node], [&](double x, double value) {
        return derivative(unit.function, unit.parameter, x, value);
      });
    }
    for (const Term& term : formula.linear_terms(unit)) {
      slopes[term.first] += times(term.weight, slope);
    }
    for (const Term& term : formula.product_terms(unit)) {
      const Number scaled = times(term.weight, slope);
      slopes[term.first] += scaled * values[term.second];
      slopes[term.second] += scaled * values[term.first];
    }
  }
}

/// Every node's value at a solution.
inline std::vector<double> values_at(const Formula& formula, const Labels& labels) {
  std::vector<double> values = formula.inputs_at(labels);
  std::vector<double> sums(values.size());
  forward(formula, values, sums);
  return values;
}

}  // namespace pqqa::compiled
