#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "pqqa/core/control.hpp"
#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/core/settings.hpp"

namespace pqqa {

/// The plan of one anneal, and how far it has come.
struct Course {
  /// The schedule is fitted to whichever of these ends first.
  std::int64_t steps = 0;
  double seconds = std::numeric_limits<double>::infinity();
  /// For a start from a solution: γ first goes back over this share of the schedule.
  double reheat = 0;
  double progress = 0;

  [[nodiscard]] bool finished() const { return progress >= 1; }
  void transfer(Archive& archive) { archive(steps, seconds, reheat, progress); }
};

/// γ and the temperature at a point of a course.
Step step_at(const Settings& settings, const Schedule& schedule, double reheat, double progress);

/// Runs started replicas along what is left of the course, in batches of `batch` steps, until it
/// is finished or the control stops. `course.seconds` counts down as it goes.
void anneal(Replicas& replicas, Course& course, const Settings& settings, const Schedule& schedule,
            std::int64_t batch, Control& control,
            const std::function<void(const Step& latest)>& after_batch);

}  // namespace pqqa
