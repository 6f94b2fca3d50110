#include "pqqa/core/formula/function.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace pqqa::compiled {
namespace {

/// Sums that are updated move by move miss by rounding error, which must not cross a jump.
constexpr double kJumpMargin = 1e-9;
/// Nor may it leave the range of a root or a logarithm.
constexpr double kLeastArgument = 1e-300;

}  // namespace

double apply_smooth(Function function, double parameter, double x) {
  switch (function) {
    case Function::abs:
      return std::abs(x);
    case Function::step:
      return x > kJumpMargin ? 1 : 0;
    case Function::is_zero:
      return std::abs(x) <= kJumpMargin ? 1 : 0;
    case Function::floor:
      return std::floor(x + kJumpMargin);
    case Function::round:
      return std::nearbyint(x);
    case Function::power:
      if (parameter == 0.5) return std::sqrt(std::max(x, 0.0));
      if (parameter == -1) return 1 / x;
      return std::pow(parameter == std::floor(parameter) ? x : std::max(x, 0.0), parameter);
    case Function::exp:
      return std::exp(x);
    case Function::log:
      return std::log(std::max(x, kLeastArgument));
    case Function::sigmoid:
      return 1 / (1 + std::exp(-x));
    case Function::tanh:
      return 1 - 2 / (std::exp(2 * x) + 1);
    case Function::softplus:
      return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x)));
    case Function::sin:
      return std::sin(x);
    case Function::cos:
      return std::cos(x);
    case Function::atan:
      return std::atan(x);
    case Function::erf:
      return std::erf(x);
    default:
      return x;
  }
}

double derivative(Function function, double parameter, double x, double value) {
  switch (function) {
    case Function::square:
      return 2 * x;
    case Function::relu:
      return x > 0 ? 1 : 0;
    case Function::abs:
      return (x > 0 ? 1 : 0) - (x < 0 ? 1 : 0);
    case Function::step:
    case Function::is_zero:
    case Function::floor:
    case Function::round:
      return 0;
    case Function::power:
      return x != 0 ? parameter * value / x : 0;
    case Function::exp:
      return value;
    case Function::log:
      return x > 0 ? 1 / x : 0;
    case Function::sigmoid:
      return value * (1 - value);
    case Function::tanh:
      return 1 - value * value;
    case Function::softplus:
      return 1 / (1 + std::exp(-x));
    case Function::sin:
      return std::cos(x);
    case Function::cos:
      return -std::sin(x);
    case Function::atan:
      return 1 / (1 + x * x);
    case Function::erf:
      return 2 * std::numbers::inv_sqrtpi * std::exp(-x * x);
    default:
      return 1;
  }
}

Interval image(Function function, double parameter, Interval x) {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  const bool spans_zero = x.low <= 0 && x.high >= 0;
  if (function == Function::sin || function == Function::cos) return {-1, 1};
  if (function == Function::power && parameter < 0 && spans_zero) return {-kEndless, kEndless};
  // All others are monotonic on each side of 0.
  const auto at = [&](double point) { return apply(function, parameter, point); };
  const auto [low, high] = std::minmax({at(x.low), at(x.high), at(spans_zero ? 0 : x.low)});
  return {low, high};
}

}  // namespace pqqa::compiled
