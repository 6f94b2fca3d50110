#include "pqqa/core/run/anneal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

/// The share of a re-anneal spent warming up. Done at once, all free variables would swing over.
constexpr double kWarming = 0.1;

}  // namespace

Step step_at(const Settings& settings, const Schedule& schedule, double reheat, double progress) {
  const double warming = reheat > 0 ? kWarming : 0;
  const double cooled =
      std::clamp((progress - warming) / (1 - settings.settle - warming), 0.0, 1.0);
  const double position = reheat > 0 ? 1 - reheat * (1 - cooled) : cooled;
  const double gamma = schedule(position, settings.gamma_min, settings.gamma_max);
  if (!std::isfinite(gamma)) {
    throw OptionError("schedule", fmt::format("must be finite, but is {} at {}", gamma, position));
  }
  double strength = 1;
  if (progress < warming) strength = progress / warming;
  if (progress > 1 - settings.settle) strength = (1 - progress) / settings.settle;
  return {gamma < 0 ? gamma * strength : gamma, settings.temperature * strength,
          reheat > 0 ? 1 - reheat * (1 - progress) : progress};
}

void anneal(Replicas& replicas, Course& course, const Settings& settings, const Schedule& schedule,
            std::int64_t batch, Control& control,
            const std::function<void(const Step& latest)>& after_batch) {
  constexpr std::int64_t kFewestBatches = 64;
  batch = std::clamp<std::int64_t>(course.steps / kFewestBatches, 1, batch);
  std::vector<Step> steps;
  double step_seconds = 0;
  double clock = control.seconds();
  while (!course.finished() && !control.stopped_together()) {
    steps.clear();
    const bool warming = course.reheat > 0 && course.progress < kWarming;
    const double timed_stride = control.largest(
        course.seconds > 0 ? (1 - course.progress) * step_seconds / course.seconds : 1);
    while (std::ssize(steps) < batch && !course.finished()) {
      const auto left =
          static_cast<double>(course.steps - replicas.steps_taken() - std::ssize(steps));
      const double stride = std::max((1 - course.progress) / left, timed_stride);
      course.progress = left <= 1 ? 1 : std::min(course.progress + stride, 1.0);
      steps.push_back(step_at(settings, schedule, course.reheat, course.progress));
    }
    if (warming && course.progress >= kWarming) replicas.forget_lowest();
    replicas.advance(steps);
    if (course.finished()) replicas.score();

    const double elapsed = control.seconds() - clock;
    clock += elapsed;
    course.seconds -= elapsed;
    // Averaged, so that one stall of the machine does not make the schedule leap.
    const double latest = elapsed / static_cast<double>(steps.size());
    step_seconds = step_seconds > 0 ? std::lerp(step_seconds, latest, 0.25) : latest;
    if (after_batch) after_batch(replicas.as_taken(steps.back()));
  }
}

}  // namespace pqqa
