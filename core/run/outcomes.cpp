#include "pqqa/core/run/outcomes.hpp"

#include <algorithm>
#include <numeric>

#include "pqqa/core/attempt.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/generic_polish.hpp"
#include "pqqa/core/run/patches.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/solutions/incumbents.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {
namespace {

/// The round's first two streams are the planner's and the engine's.
std::uint64_t task_seed(const RunContext& run, std::uint64_t seed, std::int64_t task) {
  return derive_seed(seed, 2 + share_of(run.options).first + task);
}

/// Of many replicas only the leaders matter, unless each may hold a part of the answer.
int count_finished(const RunContext& run) {
  if (run.options.solutions > 1 || run.problem.separable()) return *run.options.replicas;
  return run.driver.replicas_to_finish();
}

/// The work that each of `tasks` polishes may do.
double polish_work(const RunContext& run, const Round& round, const Replicas* replicas,
                   std::int64_t tasks) {
  const double step = run.driver.polish_work_per_step(tasks);
  if (replicas == nullptr) return step * static_cast<double>(round.course.steps);
  return step * static_cast<double>(replicas->steps_taken()) * run.problem.polish_share();
}

Proposal propose_patches(const RunContext& run, const Round& round, std::uint64_t seed,
                         Attempt& attempt) {
  Labels annealed = anneal_patches(*run.structure, run.problem.domain(), run.settings,
                                   round.course.reheat, Random(~derive_seed(seed, 0)), attempt);
  run.problem.repair(annealed);
  Labels polished = annealed;
  attempt.polish([&](Effort& effort) { run.problem.polish(polished, effort); });
  return {std::move(annealed), std::move(polished)};
}

Proposal make_proposal(const RunContext& run, const Round& round, std::uint64_t seed,
                       Attempt& attempt) {
  if (round.kind == RoundKind::propose) return run.problem.propose(attempt);
  if (round.kind == RoundKind::patches) return propose_patches(run, round, seed, attempt);
  const double work = run.driver.polish_work_per_step(1) * static_cast<double>(attempt.steps());
  return run.specialists[round.method].search(attempt, work);
}

/// A run that follows the clock does not wait for the other attempts once one has met the bound.
void stop_at_bound(const RunContext& run, const Outcome& outcome) {
  if (run.fit_to_time && outcome.polished && outcome.polished->score.feasible &&
      reaches(run.problem, outcome.polished->score, run.bound))
    run.control.stop(StopReason::optimal);
}

}  // namespace

std::vector<int> leading_replicas(const Replicas& replicas, int count) {
  std::vector<int> order(replicas.tracks().size());
  std::iota(order.begin(), order.end(), 0);
  const auto rank = [&](int r) { return std::pair(replicas.tracks()[r].lowest, r); };
  count = std::min(count, static_cast<int>(order.size()));
  std::partial_sort(order.begin(), order.begin() + count, order.end(),
                    [&](int a, int b) { return rank(a) < rank(b); });
  order.resize(count);
  return order;
}

Harvest finish_replicas(const RunContext& run, const Round& round, const Replicas* replicas,
                        std::uint64_t seed) {
  const Problem& problem = run.problem;
  const std::vector<int> leaders =
      replicas != nullptr ? leading_replicas(*replicas, count_finished(run)) : std::vector<int>();
  Harvest harvest;
  harvest.outcomes.resize(replicas != nullptr ? leaders.size() : share_of(run.options).count);
  const std::int64_t tasks = std::ssize(harvest.outcomes);
  const auto each = [&](std::int64_t in_any_case, const auto& body) {
    parallel_problem_calls(tasks, run.task_threads(), [&](std::int64_t i, int /*worker*/) {
      if (i < in_any_case || !run.control.stopped()) body(harvest.outcomes[i], i);
    });
  };

  each(run.options.solutions, [&](Outcome& outcome, std::int64_t i) {
    Random random(task_seed(run, seed, i));
    outcome.annealed =
        make_candidate(problem, replicas != nullptr ? replicas->best(leaders[i])
                                                    : random_labels(problem.domain(), random));
    outcome.polished = outcome.annealed;
  });
  if (!run.options.polish || run.control.stopped()) return harvest;

  const double began = run.control.seconds();
  const double work = polish_work(run, round, replicas, tasks);
  each(1, [&](Outcome& outcome, std::int64_t i) {
    const Candidate& annealed = *outcome.annealed;
    if (annealed.score.feasible && reaches(problem, annealed.score, run.bound)) return;
    Effort effort(task_seed(run, seed, i), work, run.control);
    Labels labels = annealed.labels;
    const SkipGenericPolish skip(run.driver.has_own_moves());
    problem.polish(labels, effort);
    if (labels == annealed.labels) return;
    Candidate polished = make_candidate(problem, std::move(labels));
    if (!beats(problem, annealed.score, polished.score)) outcome.polished = std::move(polished);
  });
  harvest.polish_seconds = run.control.seconds() - began;
  return harvest;
}

Harvest run_attempts(const RunContext& run, const Round& round,
                     const std::vector<const Labels*>& elites, std::uint64_t seed) {
  std::vector<Outcome> outcomes(share_of(run.options).count);
  std::vector<double> polish_seconds(run.task_threads());
  const double began = run.control.seconds();
  parallel_problem_calls(std::ssize(outcomes), run.task_threads(), [&](std::int64_t i, int worker) {
    if (run.control.stopped()) return;
    const bool proposes = round.kind == RoundKind::propose;
    // The first attempt runs on the caller's thread, where traces are due.
    Attempt attempt(run.options, run.control, elites, round.course.steps, task_seed(run, seed, i),
                    proposes && i == 0 ? run.tracer : nullptr);
    Proposal proposal = make_proposal(run, round, seed, attempt);
    outcomes[i].is_proof = proposal.is_proof;
    const auto keep = [&](Labels& labels, std::optional<Candidate>& candidate) {
      if (!labels.empty()) candidate = make_candidate(run.problem, std::move(labels));
    };
    keep(proposal.annealed, outcomes[i].annealed);
    keep(proposal.polished, outcomes[i].polished);
    polish_seconds[worker] += attempt.polish_seconds();
    if (round.kind == RoundKind::specialist) stop_at_bound(run, outcomes[i]);
  });
  if (round.kind == RoundKind::specialist) polish_seconds[0] = run.control.seconds() - began;
  return {std::move(outcomes), std::ranges::max(polish_seconds)};
}

}  // namespace pqqa
