#include "pqqa/core/run/compilation.hpp"

#include <algorithm>

#include "pqqa/core/formula/audit.hpp"
#include "pqqa/core/formula/lower.hpp"
#include "pqqa/core/formula/quadratic_form.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {

Compilation Compilation::of(const Problem& problem, Control& control) {
  compiled::Tape tape(problem.domain());
  const bool is_recorded = !problem.write_formula(tape);
  if (is_recorded) {
    tensor_backend().check_energy(problem);
    tensor_backend().record(problem, control, tape);
  }
  Compilation result{compiled::lower(tape), is_recorded};
  if (!is_recorded) return result;

  constexpr double kAuditWork = 2e6;
  Random random(1);
  const auto samples =
      static_cast<int>(std::clamp(kAuditWork / result.formula.pass_work(), 2.0, 16.0));
  audit(problem, result.formula, random_rows(problem.domain(), samples, random));
  if (!compiled::may_be_quadratic(result.formula)) return result;
  result.structure = compiled::as_structure(result.formula);
  if (!result.structure && result.formula.units.size() > 1) {
    result.structure = compiled::as_structure(compiled::lower(tape, compiled::Expansion::always));
  }
  return result;
}

void audit(const Problem& problem, const compiled::Formula& formula,
           const std::vector<Labels>& solutions) {
  const std::vector<std::vector<double>> truths = tensor_backend().values(problem, solutions);
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    if (const auto mismatch = compiled::find_mismatch(formula, solutions[i], truths[i]))
      throw compiled::Uncompilable(*mismatch);
  }
}

}  // namespace pqqa
