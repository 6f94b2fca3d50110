#include "pqqa/core/attempt.hpp"

#include "pqqa/core/run/anneal.hpp"
#include "pqqa/core/run/choose_engine.hpp"
#include "pqqa/core/run/tracer.hpp"
#include "pqqa/core/search.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/tuning/run.hpp"

namespace pqqa {

Labels Attempt::anneal(const Problem& part, const Settings& settings, std::int64_t steps,
                       const Labels& start, double reheat) {
  if (!anneals()) return start.empty() ? random_labels(part.domain(), random_) : start;
  const Settings chosen = overridden(settings, options_);
  Options options = options_;
  place_part(options);
  const Choice choice = choose_engine_for_part(part, options);
  const auto replicas = choice.driver->make_replicas({.domain = part.domain(),
                                                      .rule = chosen.rule,
                                                      .gradient = chosen.gradient,
                                                      .map = options.map,
                                                      .on_cpu = options.device == "cpu"});
  replicas->start(random_.bits(), {start});
  Course course{.steps = steps, .reheat = reheat};
  if (tracer_ != nullptr) tracer_->begin_anneal(course);
  Control control(&control_);
  pqqa::anneal(*replicas, course, chosen, options_.schedule, choice.driver->batch_steps(1), control,
               [&](const Step& latest) {
                 if (tracer_ != nullptr) tracer_->watch(*replicas, course, latest);
               });
  return replicas->best(0);
}

Summary Attempt::search(const Problem& part, std::int64_t steps, Labels initial) {
  // The run's limits reach the part through the control; its reports and files are not the part's.
  Options options = options_;
  place_part(options);
  options.threads = 1;
  options.replicas = options.preset == Preset::paper ? tuning::kPaperReplicas : 1;
  options.seed = random_.bits();
  options.steps = anneals() ? steps : 0;
  options.time_limit = options.target = std::nullopt;
  options.initial = std::move(initial);
  options.checkpoint = options.resume = "";
  options.callbacks.clear();
  options.trace = nullptr;
  options.team = nullptr;
  options.solutions = 1;
  Control control(&control_);
  Summary summary = search_under(control, part, options, tracer_);
  polish_seconds_ += summary.seconds.polish;
  return summary;
}

void Attempt::polish(const std::function<void(Effort&)>& local_search) {
  if (!options_.polish) return;
  const double began = control_.seconds();
  Effort unmetered = effort(0);
  local_search(unmetered);
  polish_seconds_ += control_.seconds() - began;
}

}  // namespace pqqa
