#pragma once

#include <functional>
#include <span>
#include <vector>

#include "pqqa/core/run/anneal.hpp"
#include "pqqa/core/sample.hpp"

namespace pqqa {

/// Samples a run for Options::trace. A run has many anneals, so it looks inside only those that are
/// longer than any before. It never changes the run's course.
class Tracer {
 public:
  Tracer(Trace trace, const Control& control) : trace_(std::move(trace)), control_(control) {}

  /// Sets what the following samples say about the objective.
  void note(std::int64_t step, double best, std::span<const double> objectives);

  void begin_anneal(const Course& course);

  /// Takes a sample if one is due. `score` is then given the replicas' solutions, to call note().
  void watch(const Replicas& replicas, const Course& course, const Step& latest,
             const std::function<void(const std::vector<Labels>&)>& score = {});

  /// Takes a sample between anneals, unless there was one a moment ago.
  void end_round(bool last);

 private:
  void emit(std::optional<Snapshot> state);

  Trace trace_;
  const Control& control_;
  Sample sample_;
  std::int64_t longest_ = 0;
  int anneals_ = 0;
  double next_progress_ = 0;
  double seconds_spent_ = 0;
  std::vector<Labels> previous_;
};

}  // namespace pqqa
