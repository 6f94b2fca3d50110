#pragma once

#include <optional>
#include <vector>

#include "pqqa/core/problem.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa {

/// Whether `score` is better than `other`. A feasible solution beats every infeasible one.
bool beats(const Problem& problem, const Score& score, const Score& other);

/// Whether the objective is as good as `goal`, give or take rounding error.
bool reaches(const Problem& problem, const Score& score, std::optional<double> goal);

/// Repairs and scores the labels.
Candidate make_candidate(const Problem& problem, Labels labels);

/// Whether the run merges solutions along the problem's structure.
bool can_merge(const Problem& problem, const Structure* structure, const Options& options);

/// The best solutions so far: a few elites, and apart from them the best that had no polish.
class Incumbents {
 public:
  /// With `merging`, which must outlive this object, each newcomer is merged with the best.
  Incumbents(const Problem& problem, const Structure* merging, std::size_t most_elites)
      : problem_(&problem), merging_(merging), most_elites_(most_elites) {}

  void add_annealed(Candidate candidate);
  /// Returns whether the best got better.
  bool add_elite(Candidate candidate);
  void clear();

  [[nodiscard]] const Candidate& best() const { return elites_.front(); }
  [[nodiscard]] const Candidate& best_annealed() const { return *annealed_; }
  [[nodiscard]] std::vector<const Labels*> elites() const;

  void transfer(Archive& archive);

 private:
  [[nodiscard]] Candidate merged(const Candidate& best, Candidate newcomer) const;

  const Problem* problem_;
  const Structure* merging_;
  std::size_t most_elites_;
  std::vector<Candidate> elites_;  // the best first, no two with the same objective
  std::optional<Candidate> annealed_;
};

}  // namespace pqqa
