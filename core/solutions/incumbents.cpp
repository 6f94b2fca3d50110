#include "pqqa/core/solutions/incumbents.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pqqa/core/solutions/merge.hpp"

namespace pqqa {

bool beats(const Problem& problem, const Score& score, const Score& other) {
  if (score.feasible != other.feasible) return score.feasible;
  if (score.violation != other.violation) return score.violation < other.violation;
  return problem.maximizes() ? score.objective > other.objective
                             : score.objective < other.objective;
}

bool reaches(const Problem& problem, const Score& score, std::optional<double> goal) {
  constexpr double kRoundingError = 1e-13;
  if (!goal) return false;
  const double shortfall = (*goal - score.objective) * (problem.maximizes() ? 1 : -1);
  return shortfall <= kRoundingError * std::abs(*goal);
}

Candidate make_candidate(const Problem& problem, Labels labels) {
  problem.repair(labels);
  const Score score = problem.score(labels);
  return {std::move(labels), score};
}

bool can_merge(const Problem& problem, const Structure* structure, const Options& options) {
  return options.cooperate && !problem.decomposes(options) && structure != nullptr &&
         structure->crowding == 0;
}

Candidate Incumbents::merged(const Candidate& best, Candidate newcomer) const {
  if (merging_ == nullptr && !problem_->separable()) return newcomer;
  Labels labels = best.labels;
  problem_->merge(labels, newcomer.labels);
  if (merging_ != nullptr) merge_into(labels, newcomer.labels, *merging_, problem_->domain());
  if (labels == best.labels || labels == newcomer.labels) return newcomer;
  Candidate blend = make_candidate(*problem_, std::move(labels));
  return beats(*problem_, newcomer.score, blend.score) ? newcomer : blend;
}

void Incumbents::add_annealed(Candidate candidate) {
  if (annealed_) candidate = merged(*annealed_, std::move(candidate));
  if (!annealed_ || !beats(*problem_, annealed_->score, candidate.score)) {
    annealed_ = std::move(candidate);
  }
}

bool Incumbents::add_elite(Candidate candidate) {
  if (!elites_.empty()) candidate = merged(best(), std::move(candidate));
  const bool improved = elites_.empty() || beats(*problem_, candidate.score, best().score);
  const auto place = std::find_if(elites_.begin(), elites_.end(), [&](const Candidate& elite) {
    return !beats(*problem_, elite.score, candidate.score);
  });
  // Taking the newer of two equals lets the search drift along a plateau.
  if (place != elites_.end() && !beats(*problem_, candidate.score, place->score)) {
    *place = std::move(candidate);
  } else {
    elites_.insert(place, std::move(candidate));
    if (elites_.size() > most_elites_) elites_.pop_back();
  }
  return improved;
}

void Incumbents::clear() {
  elites_.clear();
  annealed_.reset();
}

std::vector<const Labels*> Incumbents::elites() const {
  std::vector<const Labels*> labels;
  for (const Candidate& elite : elites_) labels.push_back(&elite.labels);
  return labels;
}

void Incumbents::transfer(Archive& archive) {
  archive(elites_, annealed_);
  if (elites_.empty() || !annealed_) throw InputError("it holds no solution");
  for (const Candidate& elite : elites_) problem_->domain().check(elite.labels);
  problem_->domain().check(annealed_->labels);
}

}  // namespace pqqa
