#pragma once

#include "pqqa/core/engines/energy_source.hpp"

namespace pqqa {

class Landscape;

/// Autograd on the problem's tensor expression. The landscape must outlive the source.
std::unique_ptr<EnergySource> make_autograd_source(const ReplicaSetup& setup,
                                                   const Landscape& landscape);

}  // namespace pqqa
