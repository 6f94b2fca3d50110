#include "pqqa/core/autograd/record/recorder.hpp"

#include <ATen/core/dispatch/Dispatcher.h>
#include <ATen/core/grad_mode.h>
#include <ATen/ops/arange.h>
#include <ATen/ops/index.h>

#include <array>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/record/arrays.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/record/recording.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/optim/tensors/fallback.hpp"
#include "pqqa/optim/tensors/recording_key.hpp"

namespace pqqa::record {
namespace {

using Stack = std::vector<c10::IValue>;

/// In the shape of `like`, from `next`, which moves on.
at::Tensor serial_numbers(const at::Tensor& like, std::int64_t& next) {
  const std::int64_t first = std::exchange(next, next + like.numel());
  return at::arange(first, next, at::TensorOptions(at::kDouble)).view(like.sizes());
}

c10::IValue numbered(const c10::IValue& value, std::int64_t next) {
  if (value.isTensor()) return serial_numbers(value.toTensor(), next);
  if (!value.isTensorList()) return static_cast<double>(next);
  std::vector<at::Tensor> tensors = value.toTensorVector();
  for (at::Tensor& tensor : tensors) tensor = serial_numbers(tensor, next);
  return tensors;
}

/// For operations of the recording's own.
template <typename Step>
auto aside(const Step& step) {
  const c10::impl::ExcludeDispatchKeyGuard unwatched(kRecordingKey);
  try {
    return step();
  } catch (const c10::Error& error) {
    const std::string cause = error.what_without_backtrace();
    throw compiled::Uncompilable("has an operation that cannot be recorded: " +
                                 cause.substr(0, cause.find('\n')));
  }
}

class BoxedOperation final : public Operation {
 public:
  BoxedOperation(const c10::OperatorHandle& handle, c10::DispatchKeySet keys, Stack& stack)
      : handle_(handle),
        keys_(keys),
        stack_(stack),
        given_(stack.end() - std::ssize(handle.schema().arguments()), stack.end()),
        first_result_(stack.size() - given_.size()) {
    name = handle.schema().name();
    is_composite = handle.hasKernelForDispatchKey(c10::DispatchKey::CompositeImplicitAutograd);
    for (const c10::Argument& declared : handle.schema().arguments()) {
      arguments.push_back({declared.name(), as_content(given_[arguments.size()]),
                           declared.alias_info() != nullptr && declared.alias_info()->isWrite()});
    }
  }

  std::vector<Array> run() override {
    const c10::impl::ExcludeDispatchKeyGuard unwatched(kRecordingKey);
    handle_.callBoxed(&stack_);
    return results();
  }

  std::vector<Array> run_watched() override {
    handle_.redispatchBoxed(
        keys_ & c10::DispatchKeySet(c10::DispatchKeySet::FULL_AFTER, kRecordingKey), &stack_);
    return results();
  }

  [[nodiscard]] Sizes replay(const Serials& serials) const override {
    return aside([&] {
      Stack stack = given_;
      for (std::size_t index = 0; index < stack.size(); ++index) {
        const auto first = serials.find(arguments[index].name);
        if (first != serials.end() || arguments[index].is_written)
          stack[index] = numbered(stack[index], first != serials.end() ? first->second : 0);
      }
      handle_.callBoxed(&stack);
      return to_vector<std::int64_t>(stack.front().toTensor());
    });
  }

  [[nodiscard]] Selection places_read_by(std::string_view reader) const override {
    return aside([&] {
      const at::Tensor all = numbered(given("self"), 0).toTensor();
      at::Tensor read;
      if (reader == "index") {
        read = at::index(all, given("indices").to<c10::List<c10::optional<at::Tensor>>>());
      } else if (reader == "gather") {
        read = all.gather(given("dim").toInt(), given("index").toTensor());
      } else {
        read = all.index_select(given("dim").toInt(), given("index").toTensor());
      }
      return Selection{read.sizes().vec(), to_vector<std::int64_t>(read)};
    });
  }

 private:
  [[nodiscard]] const c10::IValue& given(const char* argument) const {
    return given_.at(handle_.schema().argumentIndexWithName(argument).value());
  }

  [[nodiscard]] std::vector<Array> results() const {
    std::vector<Array> tensors;
    for (const c10::IValue& result : std::span(stack_).subspan(first_result_)) {
      if (result.isTensor() && result.toTensor().defined())
        tensors.push_back(as_array(result.toTensor()));
    }
    return tensors;
  }

  const c10::OperatorHandle& handle_;
  c10::DispatchKeySet keys_;
  Stack& stack_;
  Stack given_;
  std::size_t first_result_;
};

thread_local Recording* active_recording = nullptr;

void intercept(const c10::OperatorHandle& handle, c10::DispatchKeySet keys, Stack* stack) {
  // LibTorch hands its dispatch state on to threads of its own.
  if (active_recording == nullptr || active_recording->has_failed()) {
    const c10::impl::ExcludeDispatchKeyGuard unwatched(kRecordingKey);
    return handle.callBoxed(stack);
  }
  BoxedOperation operation(handle, keys, *stack);
  active_recording->intercept(operation);
}

template <typename Function>
Array watched(const Function& function) {
  const c10::impl::IncludeDispatchKeyGuard guard(kRecordingKey);
  return as_array(function());
}

}  // namespace

void record_problem(const Problem& problem, Control& control, compiled::Tape& tape) {
  register_fallback<kRecordingKey, &intercept>();
  const at::NoGradGuard guard;
  const Domain domain = problem.domain();
  Recording recording(tape, control);
  const std::shared_ptr<void> restore(std::exchange(active_recording, &recording), [](void* outer) {
    active_recording = static_cast<Recording*>(outer);
  });
  Random random(0);
  const Variables x = decode(domain, cells_of(domain, {random_labels(domain, random)}));
  recording.declare(domain, std::array{as_array(x)});

  recording.minimise(watched([&] { return problem.energy(x); }));
  for (const Constraint& constraint : checked_constraints(problem))
    recording.require(constraint, watched([&] { return constraint.function(x); }));
}

}  // namespace pqqa::record
