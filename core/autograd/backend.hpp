#pragma once

#include "pqqa/core/run/backend.hpp"

namespace pqqa {

TensorBackend& libtorch_backend();

}  // namespace pqqa
