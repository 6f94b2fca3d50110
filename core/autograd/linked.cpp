// Only in the library that links LibTorch; the module gets these from core/loader.

#include "pqqa/core/autograd/backend.hpp"

namespace pqqa {

TensorBackend& open_backend() { return libtorch_backend(); }

bool backend_is_open() { return true; }

std::chrono::steady_clock::duration backend_loading_time() { return {}; }

}  // namespace pqqa
