#pragma once

#include <memory>

#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// The fused engine on energy_device(). It queues the kernels of optim/device on LibTorch's current
/// CUDA stream, and waits for them only once per batch of steps. On the CPU it runs the same source
/// in plain loops, which is how that source is tested without a GPU.
std::unique_ptr<Replicas> make_device_replicas(const ReplicaSetup& setup,
                                               const Structure& structure);

}  // namespace pqqa
