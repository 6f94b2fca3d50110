#pragma once

#include <functional>

#include "pqqa/core/attempt.hpp"

namespace pqqa {

/// A search that one of pqqa's own problems offers beside the annealer. The run gives each as much
/// of the budget as it earns. It keeps nothing from one call to the next.
struct Specialist {
  /// Gets the work that it may do, in rough nanoseconds. Its steps are the attempt's.
  std::function<Proposal(Attempt& attempt, double work)> search;
  /// Its longest round, as a share of the run.
  double longest_round = 0;
  /// Whether it starts from the best solution, so that merely to return it is no feat.
  bool builds_on_best = false;
};

}  // namespace pqqa
