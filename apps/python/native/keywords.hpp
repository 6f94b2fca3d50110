#pragma once

#include <nanobind/nanobind.h>

#include "pqqa/core/options.hpp"
#include "pqqa/problems/formats/read_models.hpp"

// Keyword arguments as the library's options. None leaves the default. An unknown name or a value
// of the wrong type is a TypeError.

namespace pqqa::python {

/// The dictionary must outlive the result, which calls its functions.
Options parse_options(const nanobind::dict& keywords);

ReadOptions parse_reading(const nanobind::dict& keywords);

}  // namespace pqqa::python
