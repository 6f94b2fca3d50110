#pragma once

#include "pqqa/core/run/driver.hpp"

namespace pqqa {

/// Sizes the run of a problem that proposes by moves, and so anneals nothing.
std::unique_ptr<Driver> make_moves_driver(const Options& options);

}  // namespace pqqa
