#pragma once

#include <array>
#include <optional>
#include <vector>

#include "pqqa/core/run/outcomes.hpp"
#include "pqqa/core/run/planner.hpp"
#include "pqqa/core/tuning/motions.hpp"

namespace pqqa {

/// Where some variables are pulled far harder than others, no one motion suits every instance. So
/// each gets the same few short anneals, and the best of them has the rest of the run.
class Audition {
 public:
  /// Without `is_held`, the run keeps the first motion, which changes nothing.
  explicit Audition(bool is_held) : is_open_(is_held) {}

  /// The next motion's anneal, in a run of so many steps; or nothing.
  [[nodiscard]] std::optional<Round> next(double total_steps, const Budget& left) const;
  /// Sees each of the annealer's rounds after its first; one that is not its own ends the audition.
  /// Returns whether the motion may have changed.
  bool begin(const Round& round);
  /// What one of its own rounds has yielded.
  void record(const std::vector<Outcome>& outcomes, std::int64_t steps, bool maximizes);

  [[nodiscard]] double hub_heat() const { return tuning::kMotions[motion_].hub_heat; }
  [[nodiscard]] Settings applied_to(Settings settings) const;

  void transfer(Archive& archive);

 private:
  /// Whether each motion has had as many anneals.
  [[nodiscard]] bool is_even() const { return heard_ % std::ssize(losses_) == 0; }

  bool is_open_;
  std::int64_t steps_ = 0;  // of each anneal
  std::int32_t heard_ = 0;  // anneals so far
  std::int64_t motion_ = 0;
  std::array<double, tuning::kMotions.size()> losses_{};
};

/// Whether binary variables are pulled so unevenly, and the options leave the motion to the run.
bool needs_audition(const Structure& structure, const Settings& settings, const Options& options);

}  // namespace pqqa
