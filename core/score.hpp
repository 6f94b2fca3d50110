#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "pqqa/optim/adjacency.hpp"

namespace pqqa {

/// A discrete solution's worth, in the problem's own terms.
struct Score {
  double objective = 0;
  bool feasible = true;
  double violation = 0;  // between infeasible solutions, the smaller wins
};

struct Candidate {
  Labels labels;
  Score score;

  template <typename Archive>
  void transfer(Archive& archive) {
    archive(labels, score.objective, score.feasible, score.violation);
  }
};

/// One value of a constraint that a solution breaks.
struct Violation {
  std::string constraint;
  std::int64_t index = 0;  // among the constraint's values, from 0
  double amount = 0;       // g or |h|
};

/// How often a constraint was the one that stood in the way of a search.
struct Conflict {
  std::string constraint;
  double share = 0;  // of all violations seen
};

/// Further named figures of a solution, such as a partition's imbalance.
using Metrics = std::vector<std::pair<std::string, double>>;

}  // namespace pqqa
