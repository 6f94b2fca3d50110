#pragma once

#include <optional>
#include <vector>

#include "pqqa/core/run/context.hpp"
#include "pqqa/core/run/planner.hpp"

// The solutions that one round yields. `seed` is the round's own.

namespace pqqa {

struct Outcome {
  std::optional<Candidate> annealed;
  std::optional<Candidate> polished;
  bool is_proof = false;  // see Proposal

  void transfer(Archive& archive) { archive(annealed, polished, is_proof); }
};

struct Harvest {
  std::vector<Outcome> outcomes;
  double polish_seconds = 0;
};

/// The replicas with the lowest energies, the lowest first.
std::vector<int> leading_replicas(const Replicas& replicas, int count);

/// Repairs and polishes the leading replicas, or random solutions where there are no replicas.
Harvest finish_replicas(const RunContext& run, const Round& round, const Replicas* replicas,
                        std::uint64_t seed);

/// Gives each replica an Attempt at the round's patches, its specialist or Problem::propose.
Harvest run_attempts(const RunContext& run, const Round& round,
                     const std::vector<const Labels*>& elites, std::uint64_t seed);

}  // namespace pqqa
