#pragma once

#include <memory>

#include "pqqa/core/engines/replicas.hpp"

namespace pqqa {

class Landscape;

/// Whether the setup stays within the published method: one block of discrete variables, the clamp,
/// the relaxed gradient, and noise at every step.
bool is_published_method(const ReplicaSetup& setup);

/// The Annealer of optim/annealer.hpp as an engine, on energy_device(). The landscape must outlive
/// the replicas.
std::unique_ptr<Replicas> make_paper_replicas(const ReplicaSetup& setup,
                                              const Landscape& landscape);

}  // namespace pqqa
