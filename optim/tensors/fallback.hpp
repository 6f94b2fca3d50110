#pragma once

#include <torch/library.h>

namespace pqqa {

/// From the first call on, `kHandler` gets every operation of a thread that includes `kKey`.
template <c10::DispatchKey kKey, auto kHandler>
void register_fallback() {
  // Never destroyed: LibTorch's dispatcher may be gone before this would be. It is volatile so that
  // the pointer is kept, and a leak checker finds it.
  [[maybe_unused]] static const torch::Library* volatile library = [] {
    auto* own = new torch::Library(torch::Library::IMPL, "_", kKey, __FILE__, __LINE__);
    own->fallback(torch::CppFunction::makeFromBoxedFunction<kHandler>());
    return own;
  }();
}

}  // namespace pqqa
