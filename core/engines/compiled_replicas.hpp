#pragma once

#include <memory>

#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/core/formula/campaign.hpp"

namespace pqqa {

/// The compiled engine. Each replica belongs to one thread, and a step is a fixed amount of its
/// work. The campaign must outlive the replicas. In a run that `is_timed`, no thread waits for
/// another: the method whose work takes less time gets more.
std::unique_ptr<Replicas> make_compiled_replicas(const ReplicaSetup& setup,
                                                 compiled::Campaign& campaign, bool is_timed);

}  // namespace pqqa
