#include "pqqa/core/formula/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "pqqa/core/formula/passes.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa::compiled {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

double span_of(const Space& space, Index input) {
  return space.ranges[input].high - space.ranges[input].low;
}

/// A relaxed state around the middle of all ranges, `tilt` of the way to their high ends.
std::vector<double> inner_point(const Space& space, double tilt, double scatter, Random& random) {
  std::vector<double> values(space.formula.nodes());
  values[kOne] = 1;
  for (const Dial& dial : space.dials) {
    const double middle = 1.0 / std::max(dial.size, 2);
    for (const Index input : space.inputs_of(dial)) {
      const double share = middle * (1 + tilt + (random.below(2) == 0 ? scatter : -scatter));
      values[input] = space.ranges[input].low + share * span_of(space, input);
    }
  }
  return values;
}

/// The objective's slope in each input, over its range, and without what cannot move a choice.
std::vector<double> forces(const Space& space, const Formula& formula, std::vector<double> values) {
  std::vector<double> sums(values.size());
  std::vector<double> slopes(values.size());
  forward(formula, values, sums);
  slopes[formula.objective] = 1;
  backward(formula, values, sums, slopes);
  for (const Dial& dial : space.dials) {
    double mean = 0;
    for (const Index input : space.inputs_of(dial))
      mean += dial.size > 1 ? slopes[input] / dial.size : 0;
    for (const Index input : space.inputs_of(dial)) {
      slopes[input] =
          std::isfinite(slopes[input] - mean) ? (slopes[input] - mean) * span_of(space, input) : 0;
    }
  }
  slopes.resize(formula.first_unit());
  return slopes;
}

class Relaxer {
 public:
  Relaxer(const Space& space, Relaxation& result)
      : space_(space), result_(result), formula_(result.formula) {}

  void run() {
    for (const Row& row : formula_.rows) {
      const bool squares = row.weight > 0 && row.is_equality;
      const double most = row.weight > 0 && !squares ? row.weight : kNoLimit;
      result_.priced.push_back(
          {row.node, row.is_equality ? -most : 0, most, squares ? 0.5 / row.weight : 0});
    }
    measure_cost();
    price_kinks();
    measure_rows();
    measure_curvatures();
  }

 private:
  void measure_cost() {
    double total = 0;
    double count = 0;
    const std::vector<double> slopes =
        forces(space_, formula_, inner_point(space_, 0, 0.5, random_));
    for (Index input = 1; input < formula_.first_unit(); ++input) {
      total += std::abs(slopes[input]);
      count += space_.is_free(input) ? 1 : 0;
    }
    result_.cost = total > 0 ? total / count : 1;
  }

  void price_kinks() {
    std::vector<int> readers(formula_.nodes());
    for (const Term& term : formula_.terms) {
      ++readers[term.first];
      ++readers[term.second];
    }
    const Unit& objective = formula_.unit(formula_.objective);
    for (Term& term :
         std::span(formula_.terms).subspan(objective.begin, objective.products - objective.begin)) {
      if (term.weight <= 0 || formula_.is_input(term.first)) continue;
      Unit& unit = formula_.unit(term.first);
      if (formula_.is_peak(term)) {
        result_.peaks.push_back(
            {result_.priced.size(), formula_.terms_of(unit).size(), term.weight});
        for (const Term& rival : formula_.terms_of(unit))
          result_.priced.push_back({rival.first, 0, term.weight});
      } else if (readers[term.first] == 1 && unit.function > Function::identity &&
                 unit.function <= Function::abs) {
        result_.priced.push_back(unit.function == Function::square
                                     ? Priced{term.first, -kNoLimit, kNoLimit, 0.5 / term.weight}
                                     : Priced{term.first,
                                              unit.function == Function::abs ? -term.weight : 0,
                                              term.weight});
        unit.function = Function::identity;
      } else {
        continue;
      }
      term.weight = 0;
    }
  }

  /// Calls visit(node, size of the unit's slope in it) for each factor of each term.
  template <typename Visit>
  void for_each_slope(Index node, const Visit& visit) const {
    const Unit& unit = formula_.unit(node);
    double outer = std::abs(derivative(unit.function, unit.parameter, sums_[node], values_[node]));
    if (unit.function == Function::relu || !std::isfinite(outer)) outer = 1;
    if (unit.function == Function::maximum)
      outer = 1.0 / static_cast<double>(unit.end - unit.begin);
    for (const Term& term : formula_.terms_of(unit)) {
      visit(term.first, outer * std::abs(term.weight * values_[term.second]));
      if (term.second != kOne)
        visit(term.second, outer * std::abs(term.weight * values_[term.first]));
    }
  }

  void measure_rows() {
    values_ = inner_point(space_, 0, 0.5, random_);
    sums_.resize(values_.size());
    forward(formula_, values_, sums_);
    std::vector<double> reaches(formula_.nodes());
    std::vector<double> counts(formula_.nodes());
    for (Index node = 1; node < formula_.nodes(); ++node) {
      if (formula_.is_input(node)) {
        reaches[node] = span_of(space_, node);
        counts[node] = space_.is_free(node) ? 1 : 0;
        continue;
      }
      for_each_slope(node, [&](Index below, double slope) {
        reaches[node] += slope * reaches[below];
        counts[node] = std::min<double>(counts[node] + counts[below], formula_.first_unit());
      });
    }

    std::vector<double> loads(formula_.nodes());
    for (Priced& priced : result_.priced) {
      priced.count = std::max(counts[priced.node], 1.0);
      const double entry = reaches[priced.node] / priced.count;
      priced.entry = std::isnormal(entry) ? entry : 1;
    }
    // The multipliers of a peak are projected together, which takes one step size.
    for (const PricedPeak& peak : result_.peaks) {
      const std::span own = std::span(result_.priced).subspan(peak.first, peak.size);
      double entry = 0;
      for (const Priced& priced : own) entry += priced.entry / static_cast<double>(peak.size);
      double count = 1;
      for (const Priced& priced : own) count = std::max(count, priced.count * priced.entry / entry);
      for (Priced& priced : own) std::tie(priced.entry, priced.count) = std::pair(entry, count);
    }
    for (const Priced& priced : result_.priced) loads[priced.node] += 1 / priced.entry;
    for (Index node = formula_.nodes() - 1; node >= formula_.first_unit(); --node) {
      if (loads[node] > 0)
        for_each_slope(node,
                       [&](Index below, double slope) { loads[below] += slope * loads[node]; });
    }
    for (Index input = 0; input < formula_.first_unit(); ++input) {
      result_.loads.push_back(static_cast<float>(loads[input] * span_of(space_, input)));
    }
  }

  void measure_curvatures() {
    constexpr double kShift = 0.5;
    result_.curvatures.resize(formula_.first_unit());
    const std::vector<double> middle = forces(space_, formula_, inner_point(space_, 0, 0, random_));
    // The stiffest direction mostly moves all inputs alike; random ones stand for the rest.
    for (const auto& [tilt, scatter] : {std::pair{kShift, 0.0}, {0, kShift}, {0, kShift}}) {
      const std::vector<double> moved =
          forces(space_, formula_, inner_point(space_, tilt, scatter, random_));
      for (Index input = 1; input < formula_.first_unit(); ++input) {
        const double distance = kShift / std::max(space_.dials[space_.dial_of[input]].size, 2);
        float& curvature = result_.curvatures[input];
        curvature = std::max(curvature,
                             static_cast<float>(std::abs(moved[input] - middle[input]) / distance));
      }
    }
  }

  const Space& space_;
  Relaxation& result_;
  Formula& formula_;
  Random random_{0};
  std::vector<double> values_;
  std::vector<double> sums_;
};

}  // namespace

Relaxation::Relaxation(const Space& space) : formula(space.formula) { Relaxer(space, *this).run(); }

}  // namespace pqqa::compiled
