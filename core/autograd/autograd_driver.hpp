#pragma once

#include "pqqa/core/run/driver.hpp"

namespace pqqa {

class Landscape;

/// The autograd engine. A run that began with checkpoints of an older `version` goes on by that
/// version's rules. `problem`, `structure` and `options` must outlive the driver.
std::unique_ptr<Driver> make_autograd_driver(const Problem& problem, const Structure* structure,
                                             const Options& options, int version);

/// Autograd for the gradient, and the lockstep engine's kernels for the rest. For the CPU and the
/// clamp. The landscape must outlive the replicas.
std::unique_ptr<Replicas> make_autograd_replicas(const ReplicaSetup& setup,
                                                 const Landscape& landscape);

}  // namespace pqqa
