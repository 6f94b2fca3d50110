#pragma once

#include "pqqa/core/run/driver.hpp"

namespace pqqa {

/// The fused engine. The first three arguments must outlive it.
std::unique_ptr<Driver> make_fused_driver(const Problem& problem, const Structure& structure,
                                          const Options& options, bool is_thread_safe);

/// Whether the fused engine can run on the options' device.
bool has_fused_kernels(const Options& options);

}  // namespace pqqa
