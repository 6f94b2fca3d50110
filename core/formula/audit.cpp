#include "pqqa/core/formula/audit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pqqa/core/formula/passes.hpp"

namespace pqqa::compiled {
namespace {

/// Single precision, with room for long sums. A difference that slips through does no harm, since
/// solutions are scored by the energy itself; a false alarm would cost the fast engine.
constexpr double kPrecision = 2e-5;

/// How far rounding may have moved each node. Terms that cancel, or that a bit switches off, were
/// still there in the tensors, so an input counts with its whole range.
std::vector<double> rounding_errors(const Formula& formula, const std::vector<double>& values,
                                    const std::vector<double>& sums) {
  std::vector<double> errors(values.size());
  const auto size_of = [&](Index node) {
    if (!formula.is_input(node)) return std::abs(values[node]);
    constexpr double kIdleShare = 0.01;
    const Input& input = formula.inputs[node];
    return std::max(std::abs(values[node]),
                    (input.is_switch() ? kIdleShare : 1) * (input.high - input.low));
  };
  for (Index node = formula.first_unit(); node < formula.nodes(); ++node) {
    const Unit& unit = formula.unit(node);
    const bool is_maximum = unit.function == Function::maximum;
    double error = is_maximum ? 0 : kPrecision * std::abs(unit.constant);
    for (const Term& term : formula.terms_of(unit)) {
      const double first = size_of(term.first);
      const double second = size_of(term.second);
      const double own =
          std::abs(term.weight) *
          (kPrecision * first * second + errors[term.first] * second + first * errors[term.second]);
      error = is_maximum ? std::max(error, own) : error + own;
    }
    const Interval range =
        image(unit.function, unit.parameter, {sums[node] - error, sums[node] + error});
    const bool is_wave = unit.function == Function::sin || unit.function == Function::cos;
    errors[node] = (is_wave ? error : range.high - range.low) + kPrecision * std::abs(values[node]);
  }
  return errors;
}

}  // namespace

std::optional<std::string> find_mismatch(const Formula& formula, const Labels& labels,
                                         const std::vector<double>& truth) {
  if (truth.size() != formula.rows.size() + 1) return "gives another number of values each time";
  std::vector<double> values = formula.inputs_at(labels);
  std::vector<double> sums(values.size());
  forward(formula, values, sums);
  const std::vector<double> errors = rounding_errors(formula, values, sums);
  for (std::size_t index = 0; index < truth.size(); ++index) {
    const Index node = index == 0 ? formula.objective : formula.rows[index - 1].node;
    const double allowed = errors[node] + (index == 0 ? 0 : formula.rows[index - 1].tolerance);
    if (std::isfinite(values[node]) && !(std::abs(values[node] - truth[index]) > allowed)) continue;
    const std::string part =
        index == 0
            ? "it"
            : "its constraint '" + formula.constraints[formula.rows[index - 1].constraint] + "'";
    return fmt::format(
        "does not behave as it was recorded: {} gives {:.7g} where the recording gives {:.7g}",
        part, truth[index], values[node]);
  }
  return std::nullopt;
}

std::vector<Violation> list_violations(const Formula& formula, const Labels& labels) {
  const std::vector<double> values = values_at(formula, labels);
  std::vector<std::int64_t> seen(formula.constraints.size());
  std::vector<Violation> violations;
  for (const Row& row : formula.rows) {
    const std::int64_t index = seen[row.constraint]++;
    const double excess = row.excess(values[row.node]);
    if (excess > 0) violations.push_back({formula.constraints[row.constraint], index, excess});
  }
  return violations;
}

}  // namespace pqqa::compiled
