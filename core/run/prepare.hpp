#pragma once

#include "pqqa/core/control.hpp"
#include "pqqa/core/state/persistence.hpp"

namespace pqqa {

class Tracer;

/// Prepares the problem, runs the rounds, and sums up. The options are valid and name their
/// threads.
Summary prepare_and_run(const Problem& problem, Options options, Control& control,
                        Persistence persistence, Tracer* tracer);

}  // namespace pqqa
