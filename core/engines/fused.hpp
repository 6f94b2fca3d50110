#pragma once

#include <memory>

#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// The fused engine on the CPU, in the layout that suits the setup. Throws as the next does.
std::unique_ptr<Replicas> make_fused_replicas(const ReplicaSetup& setup,
                                              const Structure& structure);

/// Whether that is one replica per thread, or else a row of replicas per cell.
bool runs_on_flips(const ReplicaSetup& setup);

/// Throws InputError if the replicas cannot fit in memory.
void require_fused_memory(const ReplicaSetup& setup);

}  // namespace pqqa
