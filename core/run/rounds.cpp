#include "pqqa/core/run/rounds.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "pqqa/core/run/exchange.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/tuning/run.hpp"
#include "pqqa/core/tuning/specialists.hpp"

namespace pqqa {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

bool is_automatic(const RunContext& run) { return run.options.preset == Preset::automatic; }

PlanRules plan_rules(const RunContext& run, bool has_initial) {
  const Node variables = run.problem.domain().variables();
  const bool decomposes = run.problem.decomposes(run.options);
  const bool anneals = run.options.steps != 0;
  return {.variables = variables,
          .single_anneal = !is_automatic(run) && !decomposes && anneals,
          .anneals = anneals,
          .decomposes = decomposes,
          .reheats = run.options.cooperate && (variables <= tuning::kLargestReheated ||
                                               run.has_locality || run.problem.separable()),
          .has_locality = run.has_locality,
          .has_initial = has_initial,
          .learns_weights = run.driver.learns(),
          .shortest_anneal = run.settings.gradient == Gradient::relaxed
                                 ? tuning::kShortestRelaxedAnneal
                                 : tuning::kShortestAnneal,
          .polish_share = run.options.polish ? run.problem.polish_share() : 0};
}

Incumbents make_incumbents(const RunContext& run) {
  const bool merges =
      can_merge(run.problem, run.structure, run.options) &&
      (run.has_locality || run.problem.domain().variables() <= tuning::kLargestMerged);
  return {run.problem, merges ? run.structure : nullptr,
          run.problem.decomposes(run.options) ? tuning::kElites : 1};
}

Contest make_contest(const RunContext& run) {
  const bool reaches_all = run.has_locality || run.problem.decomposes(run.options);
  const double variables = std::max(run.problem.domain().variables(), 1);
  return {run.specialists,
          reaches_all ? 1 : std::min(std::pow(tuning::kFullReach / variables, 2), 1.0),
          run.driver.polish_work_per_step(1), run.fit_to_time};
}

}  // namespace

Rounds::Rounds(const RunContext& run, Reporter& reporter, Candidate first, bool is_initial)
    : run_(run),
      reporter_(reporter),
      planner_(plan_rules(run_, is_initial)),
      contest_(make_contest(run_)),
      audition_(run.holds_audition),
      incumbents_(make_incumbents(run_)),
      pool_(run.problem, run.options),
      provisional_(planner_.rules().single_anneal && !is_initial) {
  if (wants_pool() && !provisional_) pool_.add(first);
  reporter_.begin_run(first.score, provisional_);
  incumbents_.add_annealed(first);
  incumbents_.add_elite(std::move(first));
}

void Rounds::run(const std::function<void(bool last)>& at_safe_point) {
  Control& control = run_.control;
  if (!provisional_) stop_at_goal();
  bool cut_short = false;
  while (!cut_short && !control.stopped_together() && (round_ || budget_left().steps > 0)) {
    at_safe_point(false);
    const double began = control.seconds();
    if (!round_) begin_round();
    if (round_->uses_replicas()) run_anneal(at_safe_point);
    const std::vector<Outcome> outcomes = harvest();

    // A round that was cut short still counts for this run's answer, but a resumed run must take
    // it up where it stood, so the last save comes first.
    const auto reason = control.stopped_together() ? control.reason() : std::nullopt;
    cut_short = reason && reason != StopReason::target && reason != StopReason::optimal;
    if (cut_short) at_safe_point(true);
    commit(outcomes, began);
    reporter_.set_steps(steps());
    reporter_.end_round(outcomes, incumbents_.best().score);
    if (!cut_short) reporter_.notify();
  }
  if (!cut_short) at_safe_point(true);
  reporter_.end_run(incumbents_.best().score);
}

void Rounds::transfer(Archive& archive) {
  // Only an anneal can be taken up halfway; other rounds are short, and start again.
  std::optional<Round> halfway;
  if (round_ && round_->uses_replicas()) halfway = round_;
  archive(planner_, incumbents_, pool_, provisional_, halfway);
  if (archive.version() > 1) archive(contest_, audition_, is_proven_);
  run_.driver.transfer(archive);
  if (halfway) replicas().transfer(archive);
  if (!archive.reading()) return;
  round_ = halfway;
  reporter_.set_steps(steps());
  if (!provisional_) reporter_.offer(incumbents_.best().score);
  if (round_) round_->course.seconds = std::min(round_->course.seconds, budget_left().seconds);
}

std::int64_t Rounds::steps() const {
  if (run_.options.steps == 0) return 0;
  return planner_.steps() + contest_.steps() +
         (round_ && round_->uses_replicas() ? replicas_->steps_taken() : 0);
}

Budget Rounds::budget_left() const {
  const Options& options = run_.options;
  Budget left{kInfinity, run_.fit_to_time ? run_.control.seconds_left() : kInfinity};
  if (options.steps > 0)
    left.steps = static_cast<double>(*options.steps - planner_.steps() - contest_.steps());
  // With no steps to count and no clock, the polish gets one round.
  if (options.steps == 0 && !options.time_limit && planner_.rounds() > 0) left.steps = 0;
  return left;
}

std::uint64_t Rounds::round_seed() const {
  return derive_seed(run_.options.seed, planner_.rounds() + contest_.rounds());
}

Replicas& Rounds::replicas() {
  if (!replicas_) {
    ReplicaSetup setup = replica_setup(run_.problem, settings(), run_.options);
    setup.hub_heat = audition_.hub_heat();
    replicas_ = run_.driver.make_replicas(setup);
  }
  return *replicas_;
}

Round Rounds::plan_round() const {
  const Random random(derive_seed(round_seed(), 0));
  const Budget left = budget_left();
  if (const std::optional<Round> round = contest_.next(left, random)) return *round;
  const Budget part = contest_.annealers_part(left);
  // The first anneal tells what a step costs.
  const std::optional<Round> trial =
      planner_.rounds() > 0 ? audition_.next(planner_.total_steps(part), part) : std::nullopt;
  return trial ? *trial : planner_.next(part, run_.driver, random);
}

void Rounds::begin_round() {
  const Round round = as_leader_says(plan_round(), run_.options.team);
  if (round.kind != RoundKind::specialist && planner_.rounds() > 0 && audition_.begin(round))
    replicas_.reset();
  if (round.uses_replicas()) {
    std::vector<Labels> from;
    if (round.kind == RoundKind::reheat) {
      from.assign(replicas().setup().replicas, incumbents_.best().labels);
    } else if (!is_automatic(run_) && !provisional_) {
      from.push_back(incumbents_.best().labels);
    }
    if (round.method >= 0) run_.driver.begin(round.method, incumbents_.best().labels);
    replicas().start(derive_seed(round_seed(), 1), from);
  }
  round_ = round;
}

void Rounds::run_anneal(const std::function<void(bool last)>& at_safe_point) {
  lowest_energy_ = kInfinity;
  steps_at_last_batch_ = replicas().steps_taken();
  reporter_.begin_anneal(round_->course);
  anneal(replicas(), round_->course, settings(), run_.options.schedule,
         run_.driver.batch_steps(share_of(run_.options).largest), run_.control,
         [&](const Step& latest) {
           reporter_.set_steps(steps());
           look_at_leader();
           reporter_.end_batch(*replicas_, round_->course, latest);
           at_safe_point(false);
         });
}

void Rounds::look_at_leader() {
  const Options& options = run_.options;
  const int leader = leading_replicas(*replicas_, 1).front();
  const double lowest = replicas_->tracks()[leader].lowest;
  if (lowest < std::exchange(lowest_energy_, lowest)) {
    reporter_.note_low();
    leader_unseen_ = options.target || run_.bound || !options.callbacks.empty();
  }

  // A look at the leader's true score costs as much as some steps of one replica. Where looks
  // happen depends on the step count alone, so that a resumed run stops where this one would.
  constexpr std::int64_t kStepsPerLook = 2000;
  const std::int64_t period = std::max(kStepsPerLook / *options.replicas, std::int64_t{1});
  const std::int64_t taken = replicas_->steps_taken();
  const bool due = taken / period > std::exchange(steps_at_last_batch_, taken) / period;
  if (!due || !std::exchange(leader_unseen_, false)) return;
  const Score score = make_candidate(run_.problem, replicas_->best(leader)).score;
  reporter_.offer(score);
  if (!wants_pool()) stop_at_goal(score);
}

std::vector<Outcome> Rounds::harvest() {
  Harvest own =
      round_->uses_attempts()
          ? run_attempts(run_, *round_, incumbents_.elites(), round_seed())
          : finish_replicas(run_, *round_, round_->uses_replicas() ? replicas_.get() : nullptr,
                            round_seed());
  reporter_.add_polish_seconds(own.polish_seconds);
  if (round_->uses_attempts()) reporter_.note_low();
  if (wants_pool() && run_.options.polish) {
    const Random random(~round_seed() + share_of(run_.options).first);
    for (Candidate& neighbor : pool_.neighbors(random, run_.control)) {
      own.outcomes.push_back({std::nullopt, std::move(neighbor)});
    }
  }
  return gather_all(std::move(own.outcomes), run_.options.team);
}

void Rounds::commit(const std::vector<Outcome>& outcomes, double began) {
  const Problem& problem = run_.problem;
  const Score before = incumbents_.best().score;
  if (std::exchange(provisional_, false)) incumbents_.clear();
  bool improved = false;
  for (const Outcome& outcome : outcomes) {
    if (outcome.annealed) incumbents_.add_annealed(*outcome.annealed);
    if (outcome.polished && wants_pool()) pool_.add(*outcome.polished);
    if (outcome.annealed && wants_pool()) pool_.add(*outcome.annealed);
    if (!outcome.polished || !incumbents_.add_elite(*outcome.polished)) continue;
    improved = true;
    const bool later =
        !outcome.annealed || beats(problem, incumbents_.best().score, outcome.annealed->score);
    reporter_.note_best(later);
  }
  // Merging unpolished solutions can find what merging the polished ones does not.
  if (beats(problem, incumbents_.best_annealed().score, incumbents_.best().score)) {
    improved = incumbents_.add_elite(incumbents_.best_annealed());
    reporter_.note_best(/*just_now=*/true);
  }
  if (improved && run_.audit) run_.audit(incumbents_.best().labels);
  // What a wrong formula favours may score too badly ever to become the best.
  if (run_.audit && std::has_single_bit(++commits_) && !outcomes.empty() &&
      outcomes.front().annealed)
    run_.audit(outcomes.front().annealed->labels);
  if (planner_.rules().learns_weights && (round_->kind == RoundKind::fresh || round_->method >= 0))
    run_.driver.learn(*replicas_);

  record_round(outcomes, before, run_.control.seconds() - began, improved);
  round_.reset();
  is_proven_ = std::ranges::any_of(outcomes, &Outcome::is_proof);
  stop_at_goal();
}

void Rounds::record_round(const std::vector<Outcome>& outcomes, const Score& before, double seconds,
                          bool improved) {
  const std::int64_t steps =
      round_->uses_replicas() ? replicas_->steps_taken() : round_->course.steps;
  if (round_->kind != RoundKind::specialist) planner_.record(*round_, steps, seconds, improved);
  if (round_->is_audition) audition_.record(outcomes, steps, run_.problem.maximizes());
  const bool is_level = std::ranges::any_of(outcomes, [&](const Outcome& outcome) {
    return outcome.polished && !beats(run_.problem, before, outcome.polished->score);
  });
  using Standing = Contest::Standing;
  contest_.record(*round_, steps, seconds,
                  improved   ? Standing::ahead
                  : is_level ? Standing::level
                             : Standing::behind);
}

void Rounds::stop_at_goal() {
  if (!wants_pool()) {
    stop_at_goal(incumbents_.best().score);
    if (is_proven_) run_.control.stop(StopReason::optimal);
  } else if (pool_.is_full()) {
    stop_at_goal(pool_.members().back().score);
  }
}

void Rounds::stop_at_goal(const Score& score) {
  const Score shifted{score.objective + run_.offset, score.feasible};
  // Where infeasible answers have an objective of their own, as conflicts do, a target applies too.
  const bool counts = score.feasible || (score.violation == 0 &&
                                         !beats(run_.problem, incumbents_.best().score, score));
  if (counts && reaches(run_.problem, shifted, run_.options.target)) {
    run_.control.stop(StopReason::target);
  }
  // The engine sums an objective in another order than the problem does.
  constexpr double kRoundingError = 1e-9;
  std::optional<double> proven = run_.driver.bound();
  if (proven)
    *proven +=
        (run_.problem.maximizes() ? -1 : 1) * kRoundingError * std::min(1 + std::abs(*proven), 1e6);
  if (score.feasible &&
      (reaches(run_.problem, score, run_.bound) || reaches(run_.problem, score, proven))) {
    run_.control.stop(StopReason::optimal);
  }
}

}  // namespace pqqa
