#include "pqqa/core/autograd/record/recorder.hpp"

#include <ATen/core/grad_mode.h>

#include <algorithm>
#include <optional>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/record/call.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/optim/tensors/fallback.hpp"
#include "pqqa/optim/tensors/recording_key.hpp"

namespace pqqa::record {
namespace {

using compiled::Uncompilable;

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

std::string_view short_name(const c10::OperatorHandle& operation) {
  std::string_view name = operation.schema().name();
  if (name.starts_with("aten::")) name.remove_prefix(std::string_view("aten::").size());
  if (name.ends_with('_') && !name.ends_with("__")) name.remove_suffix(1);
  return name;
}

bool draws_random_numbers(const c10::OperatorHandle& operation) {
  return short_name(operation).starts_with("rand") ||
         std::ranges::any_of(operation.schema().arguments(), [](const c10::Argument& argument) {
           return argument.name() == "generator";
         });
}

bool is_written(const c10::Argument& argument) {
  return argument.alias_info() != nullptr && argument.alias_info()->isWrite();
}

/// Watches one thread's operations. It never throws through the user's code: after a failure it
/// only lets them run.
class Recorder {
 public:
  Recorder(compiled::Tape& tape, Control& control)
      : tape_(tape), control_(control), shadows_(tape) {}

  Shadows& shadows() { return shadows_; }

  /// The values of what `expression` returns.
  template <typename Expression>
  Values watch(const Expression& expression) {
    at::Tensor result;
    {
      const c10::impl::IncludeDispatchKeyGuard guard(kRecordingKey);
      result = expression();
    }
    if (failure_) throw Uncompilable(*failure_);
    return shadows_.read(result);
  }

  void intercept(const c10::OperatorHandle& operation, c10::DispatchKeySet keys,
                 std::vector<c10::IValue>& stack) {
    const auto count = static_cast<std::ptrdiff_t>(operation.schema().arguments().size());
    const std::vector<c10::IValue> arguments(stack.end() - count, stack.end());
    const std::string_view name = short_name(operation);
    if (!failure_ && draws_random_numbers(operation))
      failure_ = "draws random numbers, in " + operation.schema().name();
    if (!failure_ && control_.stopped()) failure_ = "takes too long to record";
    const bool takes_only_shape = name.ends_with("_like") || name.starts_with("new_");
    const bool matters = !failure_ && !takes_only_shape && any_covered(arguments);
    const auto rule = all_rules().find(name);
    // Even one that gets only constants may be made of others, of which one draws random numbers.
    const bool is_composite =
        operation.hasKernelForDispatchKey(c10::DispatchKey::CompositeImplicitAutograd);
    if (!failure_ && rule == all_rules().end() && (matters || is_composite)) {
      const std::size_t first_result = stack.size() - count;
      operation.redispatchBoxed(
          keys & c10::DispatchKeySet(c10::DispatchKeySet::FULL_AFTER, kRecordingKey), &stack);
      if (matters && !is_composite)
        require_explained(operation, std::span(stack).subspan(first_result));
      return;
    }
    const c10::impl::ExcludeDispatchKeyGuard unwatched(kRecordingKey);
    if (matters) return apply(rule->second, operation, arguments, stack);
    operation.callBoxed(&stack);
  }

 private:
  [[nodiscard]] bool any_covered(std::span<const c10::IValue> values) const {
    return std::ranges::any_of(
        values, [&](const c10::IValue& value) { return is_covered(shadows_, value); });
  }

  /// An operation without a rule is fine if it gives a view, or is made of others that have one.
  void require_explained(const c10::OperatorHandle& operation,
                         std::span<const c10::IValue> results) {
    const std::string_view name = short_name(operation);
    if (name == "_local_scalar_dense" || name == "equal" || name == "nonzero") {
      failure_ = "branches on values of x, as by item()";
      return;
    }
    const bool only_reshapes = name == "squeeze" || name == "unsqueeze" || name == "t" ||
                               name == "transpose" || name == "detach";
    const auto is_unknown = [&](const c10::IValue& result) {
      return result.isTensor() && !is_covered(shadows_, result);
    };
    if (std::ranges::any_of(results, is_unknown) ||
        (!only_reshapes && std::ranges::any_of(operation.schema().arguments(), is_written))) {
      if (!failure_) failure_ = "uses " + operation.schema().name() + ", which cannot be recorded";
    }
  }

  template <typename Step>
  void attempt(const Step& step) {
    try {
      if (!failure_) step();
    } catch (const Uncompilable& cause) {
      failure_ = cause.what();
    } catch (const c10::Error& error) {
      const std::string cause = error.what_without_backtrace();
      failure_ = "has an operation that cannot be recorded: " + cause.substr(0, cause.find('\n'));
    }
  }

  void apply(const Rule& rule, const c10::OperatorHandle& operation,
             const std::vector<c10::IValue>& arguments, std::vector<c10::IValue>& stack) {
    attempt([&] {
      for (std::size_t index = 0; index < arguments.size(); ++index) {
        if (is_written(operation.schema().arguments()[index]))
          shadows_.cover(arguments[index].toTensor());
      }
    });
    const std::size_t first_result = stack.size() - arguments.size();
    operation.callBoxed(&stack);
    attempt([&] {
      const at::Tensor result = stack[first_result].toTensor();
      shadows_.write(result, rule({tape_, shadows_, operation, arguments, result}));
      for (std::size_t other = first_result + 1; other < stack.size(); ++other)
        shadows_.spoil(stack[other].toTensor());
    });
  }

  compiled::Tape& tape_;
  Control& control_;
  Shadows shadows_;
  std::optional<std::string> failure_;
};

thread_local Recorder* active_recorder = nullptr;

void intercept(const c10::OperatorHandle& operation, c10::DispatchKeySet keys,
               std::vector<c10::IValue>* stack) {
  if (active_recorder != nullptr) return active_recorder->intercept(operation, keys, *stack);
  // LibTorch hands its dispatch state on to threads of its own.
  const c10::impl::ExcludeDispatchKeyGuard unwatched(kRecordingKey);
  operation.callBoxed(stack);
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

void record_problem(const Problem& problem, Control& control, compiled::Tape& tape) {
  register_fallback<kRecordingKey, &intercept>();
  const at::NoGradGuard guard;
  const Domain domain = problem.domain();
  Recorder recorder(tape, control);
  const std::shared_ptr<void> restore(std::exchange(active_recorder, &recorder), [](void* outer) {
    active_recorder = static_cast<Recorder*>(outer);
  });
  Random random(0);
  const Variables x = decode(domain, cells_of(domain, {random_labels(domain, random)}));
  recorder.shadows().write(x, values_of_variables(domain, tape));

  tape.minimise(recorder.watch([&] { return problem.energy(x); }).at(0));
  for (const Constraint& constraint : checked_constraints(problem)) {
    const compiled::Row rule{.is_equality = constraint.kind == Constraint::Kind::equal_to_zero,
                             .tolerance = constraint.tolerance,
                             .weight = constraint.weight.value_or(0)};
    tape.require(constraint.name, recorder.watch([&] { return constraint.function(x); }), rule);
  }
}

}  // namespace pqqa::record
