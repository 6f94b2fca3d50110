#pragma once

#include <c10/core/impl/LocalDispatchKeySet.h>

namespace pqqa {

/// While a thread includes this key, its operations are recorded. LibTorch itself uses it only in
/// its own tests, and it comes before autograd.
inline constexpr c10::DispatchKey kRecordingKey = c10::DispatchKey::TESTING_ONLY_GenericMode;

/// A kernel that reads a tensor's memory itself would then go unseen.
inline bool is_recording() { return c10::impl::tls_is_dispatch_key_included(kRecordingKey); }

}  // namespace pqqa
