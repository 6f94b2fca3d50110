#pragma once

#include <ATen/core/ivalue.h>

#include "pqqa/core/record/operation.hpp"

// LibTorch's values in the recording's terms.

namespace pqqa::record {

Array as_array(const at::Tensor& tensor);
Argument::Content as_content(const c10::IValue& value);

}  // namespace pqqa::record
