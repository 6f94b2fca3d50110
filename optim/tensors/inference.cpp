#include "pqqa/optim/tensors/inference.hpp"

#include <ATen/core/Tensor.h>
#include <ATen/core/dispatch/Dispatcher.h>
#include <ATen/ops/empty.h>

#include <algorithm>
#include <span>
#include <vector>

#include "pqqa/optim/tensors/fallback.hpp"
#include "pqqa/optim/tensors/recording_key.hpp"

namespace pqqa {
namespace {

/// LibTorch itself uses it only in its own tests. It comes between the recorder and autograd.
constexpr c10::DispatchKey kAdmittingKey = c10::DispatchKey::TESTING_ONLY_GenericWrapper;

bool holds_inference_tensor(const c10::IValue& value) {
  if (value.isList()) return std::ranges::any_of(value.toListRef(), holds_inference_tensor);
  return value.isTensor() && value.toTensor().defined() && value.toTensor().is_inference();
}

/// The same values as tensors that autograd may save, without a copy where they are dense.
c10::IValue as_ordinary(const c10::IValue& value) {
  if (!holds_inference_tensor(value)) return value;
  if (value.isList()) {
    c10::impl::GenericList list = value.toList().copy();
    for (std::size_t i = 0; i < list.size(); ++i) list.set(i, as_ordinary(list.get(i)));
    return list;
  }
  const c10::impl::ExcludeDispatchKeyGuard unseen(
      c10::DispatchKeySet({kAdmittingKey, kRecordingKey}));
  const at::Tensor& tensor = value.toTensor();
  if (tensor.layout() != at::kStrided || tensor.is_quantized() || tensor.is_conj() ||
      tensor.is_neg()) {
    return tensor.clone();
  }
  return at::empty({0}, tensor.options())
      .set_(tensor.storage(), tensor.storage_offset(), tensor.sizes(), tensor.strides());
}

/// Autograd refuses to save an inference tensor, and only InferenceMode may write to one.
void admit_inference_tensors(const c10::OperatorHandle& operation, c10::DispatchKeySet keys,
                             std::vector<c10::IValue>* stack) {
  const std::vector<c10::Argument>& declared = operation.schema().arguments();
  const std::span<c10::IValue> arguments = std::span(*stack).last(declared.size());
  std::optional<c10::InferenceMode> writing;
  for (std::size_t i = 0; i < declared.size() && !writing; ++i) {
    const bool is_written = declared[i].alias_info() && declared[i].alias_info()->isWrite();
    if (is_written && holds_inference_tensor(arguments[i])) writing.emplace();
  }
  if (!c10::InferenceMode::is_enabled()) {
    for (c10::IValue& argument : arguments) argument = as_ordinary(argument);
  }
  operation.redispatchBoxed(
      keys & c10::DispatchKeySet(c10::DispatchKeySet::FULL_AFTER, kAdmittingKey), stack);
}

}  // namespace

OutsideInference::OutsideInference() {
  if (!c10::InferenceMode::is_enabled()) return;
  register_fallback<kAdmittingKey, &admit_inference_tensors>();
  lifted_.emplace(false);
  admitting_.emplace(kAdmittingKey);
}

}  // namespace pqqa
