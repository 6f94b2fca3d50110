#pragma once

#include <memory>

#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/core/formula/episode.hpp"
#include "pqqa/core/formula/portfolio.hpp"

namespace pqqa {

/// What the compiled engine's replicas are told, and what they leave behind, from round to round.
struct Campaign {
  compiled::MethodPair methods{};
  std::vector<compiled::Lessons> lessons;  // by replica
};

/// The compiled engine. Each replica belongs to one thread, and a step is a fixed amount of its
/// work. The program and the campaign must outlive the replicas.
std::unique_ptr<Replicas> make_compiled_replicas(const ReplicaSetup& setup,
                                                 const compiled::Program& program,
                                                 const compiled::Motion& motion,
                                                 Campaign& campaign);

}  // namespace pqqa
