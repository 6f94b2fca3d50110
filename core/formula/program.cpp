#include "pqqa/core/formula/program.hpp"

#include <algorithm>

#include "pqqa/core/tuning/compiled.hpp"

namespace pqqa::compiled {
namespace {

/// Each variable with a cell per value takes one, and a permutation also each value once.
void add_domain_rows(const Domain& domain, linear::Program& program) {
  const auto add_one_hot = [&](std::int64_t first, std::int64_t count, std::int64_t stride) {
    for (std::int64_t i = 0; i < count; ++i)
      program.rows.push(static_cast<std::int32_t>(first + i * stride), 1);
    program.add_row({}, {1, 1});
  };
  for (const Block& block : domain.blocks()) {
    for (std::int64_t i = 0; block.has_planes() && i < block.variables; ++i) {
      add_one_hot(block.first_cell + i * block.values, block.values, 1);
      if (block.kind == Block::Kind::permutation)
        add_one_hot(block.first_cell + i, block.values, block.values);
    }
  }
}

void add_formula_row(const Formula& formula, const Row& row, LinearForm& form) {
  linear::Program& program = form.program;
  const Unit& unit = formula.unit(row.node);
  const std::span<const Term> terms = formula.terms_of(unit);
  // Reals would settle at the very edge of a tolerance, and be rounded off it.
  const bool is_wide = row.tolerance > 4 * linear::kSlack;
  const bool widens = is_wide && std::ranges::all_of(terms, [&](const Term& term) {
                        return program.is_integer(term.first - 1);
                      });
  form.is_exhaustive = form.is_exhaustive && widens == is_wide;
  const double room = widens ? row.tolerance - 4 * linear::kSlack : 0;
  linear::Range sides{row.is_equality ? -unit.constant - room : -linear::kUnlimited,
                      -unit.constant + room};
  const auto is_whole = [](double value) { return value == std::rint(value); };
  if (widens && std::ranges::all_of(terms, is_whole, &Term::weight) &&
      std::ceil(sides.low) <= sides.high)
    sides = {std::ceil(sides.low), std::floor(sides.high)};

  const auto mirrors = [](const Term& term, const linear::Entry& entry) {
    return term.first - 1 == entry.index && term.weight == -entry.value;
  };
  if (program.height() > 0 && !row.is_equality &&
      std::ranges::equal(terms, program.rows[program.height() - 1], mirrors) &&
      std::isinf(program.sides.back().low) && -sides.high <= program.sides.back().high) {
    program.sides.back().low = -sides.high;
    return;
  }
  for (const Term& term : terms) program.rows.push(term.first - 1, term.weight);
  program.add_row({}, sides);
}

}  // namespace

std::optional<LinearForm> LinearForm::of(const Formula& formula) {
  const Unit& objective = formula.unit(formula.objective);
  const auto is_plain = [&](const Row& row) {
    return row.weight == 0 && formula.is_linear(formula.unit(row.node));
  };
  const auto has_gap = [](const Input& input) { return input.is_switch() && !input.is_bit(); };
  const std::span<const Input> inputs = std::span(formula.inputs).subspan(1);
  if (!formula.is_linear(objective) || !std::ranges::all_of(formula.rows, is_plain) ||
      std::ranges::any_of(inputs, has_gap))
    return std::nullopt;

  LinearForm form{{.constant = objective.constant}};
  linear::Program& program = form.program;
  for (const Input& input : inputs)
    program.add_column(0, {input.low, input.high}, input.kind != Input::Kind::real);
  for (const Term& term : formula.terms_of(objective)) program.costs[term.first - 1] += term.weight;
  program.rows.reserve(std::ssize(formula.terms));
  for (const Row& row : formula.rows) add_formula_row(formula, row, form);
  add_domain_rows(formula.domain, program);
  program.finish();
  return form;
}

Program::Program(std::shared_ptr<const Formula> formula)
    : formula_(std::move(formula)),
      linear_(LinearForm::of(*formula_)),
      squares_(Squares::of(*formula_)),
      pass_work_((linear_ ? *formula_ : terrain().space.formula).pass_work()) {}

const Terrain& Program::terrain() const {
  std::call_once(once_, [&] { terrain_ = std::make_unique<const Terrain>(*formula_); });
  return *terrain_;
}

double Program::step_work() const {
  return std::max(std::clamp(tuning::kPassesPerStep * pass_work_, tuning::kLeastStepWork,
                             tuning::kUsualStepWork),
                  pass_work_);
}

}  // namespace pqqa::compiled
