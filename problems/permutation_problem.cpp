#include "pqqa/problems/permutation_problem.hpp"

#include "pqqa/core/attempt.hpp"
#include "pqqa/core/run/overrides.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {

bool PermutationProblem::decomposes(const Options& options) const {
  return domain().variables() > tuning::kLargestAnnealedPermutation &&
         options.preset == Preset::automatic && options.engine == Engine::automatic &&
         options.device == "cpu" && options.polish && !annealer_override(options);
}

Proposal PermutationProblem::propose(Attempt& attempt) const {
  Labels labels = *attempt.elites().front();
  Effort effort = attempt.effort(work_per_step() * static_cast<double>(attempt.steps()));
  attempt.polish([&](Effort& /*unmetered*/) { polish(labels, effort); });
  return {{}, std::move(labels)};
}

}  // namespace pqqa
