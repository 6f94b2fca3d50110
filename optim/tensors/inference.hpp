#pragma once

#include <c10/core/InferenceMode.h>
#include <c10/core/impl/LocalDispatchKeySet.h>

#include <optional>

namespace pqqa {

/// Lifts a caller's c10::InferenceMode while it lives, since that leaves no gradients to follow.
/// Tensors that were made under it can still be used. Outside that mode it does nothing.
class OutsideInference {
 public:
  OutsideInference();

 private:
  std::optional<c10::InferenceMode> lifted_;
  std::optional<c10::impl::IncludeDispatchKeyGuard> admitting_;
};

}  // namespace pqqa
