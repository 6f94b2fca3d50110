#pragma once

#include <memory>

#include "pqqa/core/engines/replicas.hpp"

namespace pqqa {

class Landscape;

/// The Annealer with all that pqqa adds to it, in LibTorch operations alone: mixed blocks, smooth
/// maps and the rounded gradient. It runs on energy_device(), and waits for it once per batch.
std::unique_ptr<Replicas> make_tensor_replicas(const ReplicaSetup& setup,
                                               const Landscape& landscape);

}  // namespace pqqa
