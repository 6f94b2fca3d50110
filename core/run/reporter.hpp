#pragma once

#include <optional>

#include "pqqa/core/run/outcomes.hpp"

namespace pqqa {

/// Tells callbacks and the trace how the rounds are going, and keeps their times. Nothing that it
/// holds changes the course of a search, but a callback may stop one.
class Reporter {
 public:
  /// `run` must outlive the reporter.
  explicit Reporter(const RunContext& run) : run_(run) {}

  /// The search starts with `first`, which counts as a result unless it is `provisional`.
  void begin_run(const Score& first, bool provisional);
  void set_steps(std::int64_t steps) { steps_ = steps; }
  /// A solution that the search has met.
  void offer(const Score& score);

  void begin_anneal(const Course& course);
  /// A replica's energy is the lowest of this anneal, or attempts have ended.
  void note_low() { lowest_at_ = run_.control.seconds(); }
  void end_batch(const Replicas& replicas, const Course& course, const Step& latest);

  void add_polish_seconds(double seconds) { timing_.polish += seconds; }
  /// The best got better: just now, or else at the latest low.
  void note_best(bool just_now) {
    timing_.to_best = just_now ? run_.control.seconds() : lowest_at_;
  }
  void end_round(const std::vector<Outcome>& outcomes, const Score& best);
  void end_run(const Score& best);

  /// Calls the callbacks.
  void notify();

  [[nodiscard]] const Timing& timing() const { return timing_; }

 private:
  [[nodiscard]] double shifted(const Score& score) const { return score.objective + run_.offset; }

  const RunContext& run_;
  Timing timing_;
  std::int64_t steps_ = 0;
  double gamma_ = 0;
  double lowest_at_ = 0;
  std::optional<Score> best_;
};

}  // namespace pqqa
