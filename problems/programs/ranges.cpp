#include <cmath>
#include <unordered_map>

#include "pqqa/problems/programs/formulation.hpp"

namespace pqqa {
namespace {

using linear::Range;

Range multiplied(Range first, Range second) {
  const auto times = [](double a, double b) { return a == 0 || b == 0 ? 0 : a * b; };
  const auto [low, high] =
      std::minmax({times(first.low, second.low), times(first.low, second.high),
                   times(first.high, second.low), times(first.high, second.high)});
  return {low, high};
}

Range term_by_term(const MathModel::Sum& sum, std::span<const Range> bounds) {
  Range total{0, 0};
  const auto add = [&](Range range, double weight) {
    range = multiplied(range, {weight, weight});
    total = {total.low + range.low, total.high + range.high};
  };
  for (const auto [variable, weight] : sum.terms) add(bounds[variable], weight);
  for (const auto& [factors, weight] : sum.products) {
    Range range{1, 1};
    for (const auto [variable, is_negated] : factors)
      range = multiplied(range, is_negated ? bounds[variable].times(-1).plus(1) : bounds[variable]);
    const bool is_square = factors.size() == 2 && factors[0].variable == factors[1].variable &&
                           factors[0].is_negated == factors[1].is_negated;
    add({is_square ? std::max(range.low, 0.0) : range.low, range.high}, weight);
  }
  return total;
}

/// With each variable as its middle plus a spin, terms cancel that were written out for bits.
Range around_middle(const MathModel::Sum& sum, std::span<const Range> bounds) {
  const auto middle = [&](Node variable) {
    return (bounds[variable].low + bounds[variable].high) / 2;
  };
  std::unordered_map<Node, double> slopes;
  double center = 0;
  double radius = 0;
  for (const auto [variable, weight] : sum.terms) {
    center += weight * middle(variable);
    slopes[variable] += weight;
  }
  for (const auto& [factors, weight] : sum.products) {
    if (factors.size() != 2 || factors[0].is_negated || factors[1].is_negated) return {};
    const Node first = factors[0].variable;
    const Node second = factors[1].variable;
    center += weight * middle(first) * middle(second);
    slopes[first] += weight * middle(second);
    slopes[second] += weight * middle(first);
    radius += std::abs(weight) * bounds[first].width() * bounds[second].width() / 4;
  }
  for (const auto& [variable, slope] : slopes)
    radius += std::abs(slope) * bounds[variable].width() / 2;
  return std::isfinite(center + radius) ? Range{center - radius, center + radius} : Range{};
}

}  // namespace

Range range_of(const MathModel::Sum& sum, std::span<const Range> bounds) {
  const Range plain = term_by_term(sum, bounds);
  const Range centered = sum.products.empty() ? Range{} : around_middle(sum, bounds);
  return {std::max(plain.low, centered.low), std::min(plain.high, centered.high)};
}

}  // namespace pqqa
