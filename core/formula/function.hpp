#pragma once

#include <cstdint>

namespace pqqa::compiled {

/// What a node does with its sum.
enum class Function : std::uint8_t {
  identity,
  square,
  relu,
  abs,
  step,     // 1 above 0, and else 0
  is_zero,  // 1 at 0, and else 0
  floor,
  round,  // halves go to the even number
  power,  // with the node's parameter as the exponent
  exp,
  log,
  sigmoid,
  tanh,
  softplus,
  sin,
  cos,
  atan,
  erf,
  maximum,  // takes the largest of the terms and the constant, instead of their sum
};

double apply_smooth(Function function, double parameter, double x);

inline double apply(Function function, double parameter, double x) {
  if (function == Function::identity) return x;
  if (function == Function::square) return x * x;
  if (function == Function::relu) return x > 0 ? x : 0;
  return apply_smooth(function, parameter, x);
}

/// At `x`, where the function has `value`. It is finite wherever that value is.
double derivative(Function function, double parameter, double x, double value);

struct Interval {
  double low = 0;
  double high = 0;
};

/// Holds every value that the function takes on `x`.
Interval image(Function function, double parameter, Interval x);

}  // namespace pqqa::compiled
