#pragma once

#include <memory>

#include "pqqa/core/engines/replicas.hpp"

namespace pqqa {

class Landscape;
class Saddle;

/// The compiled engine's relaxed anneal in LibTorch operations, on energy_device(): primal-dual
/// steps with one multiplier per row. The landscape ranks the rounded states. Both must outlive the
/// replicas.
std::unique_ptr<Replicas> make_multiplier_replicas(const ReplicaSetup& setup, const Saddle& saddle,
                                                   const Landscape& landscape);

}  // namespace pqqa
