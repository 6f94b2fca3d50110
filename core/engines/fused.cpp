#include "pqqa/core/engines/fused.hpp"

#include "pqqa/core/engines/flip_replicas.hpp"
#include "pqqa/core/engines/lockstep_replicas.hpp"

namespace pqqa {

bool runs_on_flips(const ReplicaSetup& setup) {
  return setup.on_cpu && setup.gradient == Gradient::rounded && !setup.has_diversity();
}

void require_fused_memory(const ReplicaSetup& setup) {
  require_replica_memory(setup, runs_on_flips(setup) ? 4 : 6);
}

std::unique_ptr<Replicas> make_fused_replicas(const ReplicaSetup& setup,
                                              const Structure& structure) {
  require_fused_memory(setup);
  if (runs_on_flips(setup)) return make_flip_replicas(setup, structure);
  return make_lockstep_replicas(setup, make_structure_source(setup, structure));
}

}  // namespace pqqa
