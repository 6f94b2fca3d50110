#pragma once

#include <cstdint>

#include "pqqa/core/run/anneal.hpp"
#include "pqqa/core/run/driver.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa {

enum class RoundKind : std::int32_t {
  fresh,       // anneal from random starts
  reheat,      // re-anneal the best solution
  patches,     // re-anneal it within patches
  propose,     // let the problem build solutions
  polish,      // polish random starts, in a run of zero steps
  specialist,  // run one of the problem's own searches
};

/// One turn of all replicas.
struct Round {
  RoundKind kind = RoundKind::fresh;
  Course course;
  std::int32_t method = -1;  // if the engine picked one; or the specialist
  bool is_audition = false;

  /// Whether it runs the engine on the whole problem.
  [[nodiscard]] bool uses_replicas() const { return kind <= RoundKind::reheat; }
  /// Whether each replica makes an Attempt instead.
  [[nodiscard]] bool uses_attempts() const {
    return kind == RoundKind::patches || kind == RoundKind::propose ||
           kind == RoundKind::specialist;
  }

  void transfer(Archive& archive) {
    archive(kind, course);
    if (archive.version() > 1) archive(method, is_audition);
  }
};

/// What a planner is told once.
struct PlanRules {
  Node variables = 0;
  bool single_anneal = false;  // as in the paper
  bool anneals = true;
  bool decomposes = false;
  bool reheats = false;
  bool has_locality = false;
  bool has_initial = false;
  bool learns_weights = false;
  double shortest_anneal = 0;  // in steps
  double polish_share = 0;
};

/// What is left to spend. Either may be infinite.
struct Budget {
  double steps = 0;
  double seconds = 0;
};

/// Divides the budget into rounds. Without a time limit, no clock enters its decisions.
class Planner {
 public:
  explicit Planner(const PlanRules& rules) : rules_(rules) {}

  [[nodiscard]] Round next(const Budget& left, const Driver& driver, Random random) const;

  /// Learns from a finished round whether it beat the best solution, and what it cost.
  void record(const Round& round, std::int64_t steps, double seconds, bool improved);

  [[nodiscard]] const PlanRules& rules() const { return rules_; }
  [[nodiscard]] std::int64_t rounds() const { return rounds_; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  /// Those spent, and those that it can still afford.
  [[nodiscard]] double total_steps(const Budget& left) const;

  void transfer(Archive& archive);

 private:
  [[nodiscard]] Round fresh_round(const Budget& left, Random& random) const;
  [[nodiscard]] Round picked_round(const Pick& pick, const Budget& left) const;
  [[nodiscard]] Round local_round(const Budget& left, Random& random) const;
  [[nodiscard]] Round fitted(RoundKind kind, double steps, const Budget& left) const;
  [[nodiscard]] double affordable_steps(const Budget& left) const;

  PlanRules rules_;
  std::int64_t rounds_ = 0;
  std::int64_t steps_ = 0;
  double step_seconds_ = 0;
  double fresh_steps_ = 0;   // of the latest fresh anneal
  double local_credit_ = 0;  // steps that re-anneals may take before the next fresh one
};

}  // namespace pqqa
