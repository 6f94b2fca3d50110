#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "pqqa/core/run/audition.hpp"
#include "pqqa/core/run/contest.hpp"
#include "pqqa/core/run/outcomes.hpp"
#include "pqqa/core/run/reporter.hpp"
#include "pqqa/core/solutions/incumbents.hpp"
#include "pqqa/core/solutions/pool.hpp"

namespace pqqa {

/// The search itself: rounds of annealing, each followed by repair, polish and merging. In a team,
/// every process runs the same rounds on its own replicas.
class Rounds {
 public:
  /// Starts with `first`, which is the user's own solution if `is_initial`. `run` and `reporter`
  /// must outlive the rounds.
  Rounds(const RunContext& run, Reporter& reporter, Candidate first, bool is_initial);

  /// Runs until the steps are spent or the control stops. Calls `at_safe_point` whenever transfer()
  /// would save a state that resumes exactly, with `true` the last time.
  void run(const std::function<void(bool last)>& at_safe_point);

  void transfer(Archive& archive);

  [[nodiscard]] const Incumbents& incumbents() const { return incumbents_; }
  /// Empty unless several solutions are wanted.
  [[nodiscard]] const Pool& pool() const { return pool_; }
  [[nodiscard]] std::int64_t steps() const;
  /// The run's, in the motion that it has chosen.
  [[nodiscard]] Settings settings() const { return audition_.applied_to(run_.settings); }

 private:
  [[nodiscard]] bool wants_pool() const { return run_.options.solutions > 1; }
  [[nodiscard]] Budget budget_left() const;
  [[nodiscard]] std::uint64_t round_seed() const;
  Replicas& replicas();

  [[nodiscard]] Round plan_round() const;
  void begin_round();
  void run_anneal(const std::function<void(bool last)>& at_safe_point);
  void look_at_leader();
  std::vector<Outcome> harvest();
  void commit(const std::vector<Outcome>& outcomes, double began);
  void record_round(const std::vector<Outcome>& outcomes, const Score& before, double seconds,
                    bool improved);
  void stop_at_goal();
  void stop_at_goal(const Score& score);

  const RunContext& run_;
  Reporter& reporter_;
  Planner planner_;
  Contest contest_;
  Audition audition_;
  Incumbents incumbents_;
  Pool pool_;
  bool provisional_;           // the first solution only stands in until the annealer has one
  bool is_proven_ = false;     // that nothing beats the best
  std::uint64_t commits_ = 0;  // since this process began
  std::optional<Round> round_;
  std::unique_ptr<Replicas> replicas_;

  // Of the anneal under way.
  double lowest_energy_ = 0;
  std::int64_t steps_at_last_batch_ = 0;
  bool leader_unseen_ = false;
};

}  // namespace pqqa
