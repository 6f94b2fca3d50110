#include "pqqa/core/record/recording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pqqa::record {
namespace {

const Rules& all_rules() {
  static const Rules rules = [] {
    Rules all;
    add_elementwise_rules(all);
    add_reduction_rules(all);
    add_product_rules(all);
    add_movement_rules(all);
    return all;
  }();
  return rules;
}

std::string_view short_name(const Operation& operation) {
  std::string_view name = operation.name;
  if (name.starts_with("aten::")) name.remove_prefix(std::string_view("aten::").size());
  if (name.ends_with('_') && !name.ends_with("__")) name.remove_suffix(1);
  return name;
}

bool draws_random_numbers(const Operation& operation) {
  return short_name(operation).starts_with("rand") ||
         std::ranges::count(operation.arguments, "generator", &Argument::name) > 0;
}

/// What the energy sees, in the order of its tensor.
Values values_of_variables(const Domain& domain, compiled::Tape& tape) {
  Values values;
  for (const Block& block : domain.blocks()) {
    for (std::int64_t cell = block.first_cell; cell < block.first_cell + block.cells();) {
      Values terms;
      for (const double choice : block.choices)
        terms.push_back(compiled::Tape::input(cell++).times(choice));
      values.push_back(block.kind == Block::Kind::one_of ? tape.sum(terms)
                                                         : compiled::Tape::input(cell++));
    }
  }
  return values;
}

}  // namespace

void Recording::declare(const Domain& domain, std::span<const Array> variables) {
  const Values values = values_of_variables(domain, tape_);
  auto next = values.begin();
  for (const Array& tensor : variables) {
    shadows_.write(tensor, Values(next, next + tensor.numel()));
    next += tensor.numel();
  }
}

void Recording::intercept(Operation& operation) {
  const std::string_view name = short_name(operation);
  if (!failure_ && draws_random_numbers(operation))
    failure_ = fmt::format("draws random numbers, in {}", operation.name);
  if (!failure_ && control_.stopped()) failure_ = "takes too long to record";
  const bool takes_only_shape = name.ends_with("_like") || name.starts_with("new_");
  const bool matters = !failure_ && !takes_only_shape &&
                       std::ranges::any_of(operation.arguments, [&](const Argument& argument) {
                         return is_covered(shadows_, argument);
                       });
  const auto rule = all_rules().find(name);
  // Even one that gets only constants may be made of others, of which one draws random numbers.
  if (!failure_ && rule == all_rules().end() && (matters || operation.is_composite)) {
    const std::vector<Array> results = operation.run_watched();
    if (matters && !operation.is_composite) require_explained(operation, results);
  } else if (matters) {
    apply(rule->second, operation);
  } else {
    operation.run();
  }
}

void Recording::minimise(const Array& energy) { tape_.minimise(read(energy).at(0)); }

void Recording::require(const Constraint& constraint, const Array& values) {
  const compiled::Row rule{.is_equality = constraint.kind == Constraint::Kind::equal_to_zero,
                           .tolerance = constraint.tolerance,
                           .weight = constraint.weight.value_or(0)};
  tape_.require(constraint.name, read(values), rule);
}

Values Recording::read(const Array& result) const {
  if (failure_) throw compiled::Uncompilable(*failure_);
  return shadows_.read(result);
}

/// An operation without a rule is fine if it gives a view, or is made of others that have one.
void Recording::require_explained(const Operation& operation, const std::vector<Array>& results) {
  const std::string_view name = short_name(operation);
  if (name == "_local_scalar_dense" || name == "equal" || name == "nonzero") {
    failure_ = "branches on values of x, as by item()";
    return;
  }
  const bool only_reshapes = name == "squeeze" || name == "unsqueeze" || name == "t" ||
                             name == "transpose" || name == "detach";
  const auto is_unknown = [&](const Array& result) { return !shadows_.covers(result); };
  if (std::ranges::any_of(results, is_unknown) ||
      (!only_reshapes && std::ranges::any_of(operation.arguments, &Argument::is_written))) {
    if (!failure_) failure_ = fmt::format("uses {}, which cannot be recorded", operation.name);
  }
}

void Recording::attempt(const std::function<void()>& step) {
  try {
    if (!failure_) step();
  } catch (const compiled::Uncompilable& cause) {
    failure_ = cause.what();
  }
}

void Recording::apply(const Rule& rule, Operation& operation) {
  attempt([&] {
    for (const Argument& argument : operation.arguments) {
      if (argument.is_written && argument.as<Array>() != nullptr)
        shadows_.cover(*argument.as<Array>());
    }
  });
  const std::vector<Array> results = operation.run();
  if (results.empty()) failure_ = fmt::format("uses {} on plain numbers", operation.name);
  attempt([&] {
    shadows_.write(results.front(), rule({tape_, shadows_, operation, results.front()}));
    for (std::size_t other = 1; other < results.size(); ++other) shadows_.spoil(results[other]);
  });
}

}  // namespace pqqa::record
