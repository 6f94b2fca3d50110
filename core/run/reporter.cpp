#include "pqqa/core/run/reporter.hpp"

#include <algorithm>
#include <array>

#include "pqqa/core/run/tracer.hpp"
#include "pqqa/core/solutions/incumbents.hpp"

namespace pqqa {

void Reporter::begin_run(const Score& first, bool provisional) {
  if (!provisional) offer(first);
  if (run_.options.trace) run_.tracer->note(0, shifted(first), std::array{shifted(first)});
  note_best(/*just_now=*/true);
}

void Reporter::offer(const Score& score) {
  if (!best_ || beats(run_.problem, score, *best_)) best_ = score;
}

void Reporter::begin_anneal(const Course& course) {
  note_low();
  if (run_.tracer != nullptr) run_.tracer->begin_anneal(course);
}

void Reporter::end_batch(const Replicas& replicas, const Course& course, const Step& latest) {
  gamma_ = latest.gamma;
  const auto score_all = [&](const std::vector<Labels>& current) {
    // The objectives of a search within a search mean nothing to the user.
    if (!run_.options.trace) return;
    std::vector<double> objectives;
    for (const Labels& labels : current) {
      objectives.push_back(shifted(make_candidate(run_.problem, labels).score));
    }
    offer(make_candidate(run_.problem, replicas.best(leading_replicas(replicas, 1).front())).score);
    run_.tracer->note(steps_, shifted(*best_), objectives);
  };
  if (run_.tracer != nullptr) run_.tracer->watch(replicas, course, latest, score_all);
  notify();
}

void Reporter::end_round(const std::vector<Outcome>& outcomes, const Score& best) {
  offer(best);
  if (!run_.options.trace) return;
  std::vector<double> objectives;
  for (const Outcome& outcome : outcomes) {
    if (outcome.polished) objectives.push_back(shifted(outcome.polished->score));
  }
  run_.tracer->note(steps_, shifted(*best_), objectives);
  run_.tracer->end_round(/*last=*/false);
}

void Reporter::end_run(const Score& best) {
  if (!run_.options.trace) return;
  run_.tracer->note(steps_, shifted(best), {});
  run_.tracer->end_round(/*last=*/true);
}

void Reporter::notify() {
  const Options& options = run_.options;
  if (options.callbacks.empty()) return;
  Progress progress{.step = steps_, .gamma = gamma_, .seconds = run_.control.seconds()};
  if (best_) progress.objective = shifted(*best_);
  if (options.steps > 0) {
    progress.fraction = static_cast<double>(steps_) / static_cast<double>(*options.steps);
  }
  if (options.time_limit) {
    progress.fraction = std::max(progress.fraction, progress.seconds / *options.time_limit);
  }
  progress.fraction = std::min(progress.fraction, 1.0);
  for (const Callback& callback : options.callbacks) {
    if (callback(progress) == Action::stop) run_.control.stop(StopReason::callback);
  }
}

}  // namespace pqqa
