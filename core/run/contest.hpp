#pragma once

#include <optional>
#include <vector>

#include "pqqa/core/run/planner.hpp"
#include "pqqa/core/specialist.hpp"

namespace pqqa {

/// Shares the budget between the annealer and the problem's specialists. Whoever has reached the
/// best objective so far gets a full share, and each record that a rival sets halves it.
class Contest {
 public:
  /// How a round's best compares with the best before it.
  enum class Standing { behind, level, ahead };

  /// `reach` is the most that a specialist's share may be, against the annealer's 1. Without
  /// `is_timed`, no clock enters the decisions.
  Contest(const std::vector<Specialist>& specialists, double reach, double step_work,
          bool is_timed);

  /// A specialist's round, or nothing on the annealer's turn.
  [[nodiscard]] std::optional<Round> next(const Budget& left, Random random) const;
  [[nodiscard]] Budget annealers_part(const Budget& left) const;
  void record(const Round& round, std::int64_t steps, double seconds, Standing standing);

  // Of the specialists alone.
  [[nodiscard]] std::int64_t rounds() const { return rounds_; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }

  void transfer(Archive& archive);

 private:
  /// A cost is in seconds in a timed run, and else in steps.
  struct Entrant {
    double form = 1;
    double turn = 0;  // its costs so far, each over its share then; the lowest goes next
    double step_seconds = 0;
  };

  [[nodiscard]] double share(std::size_t entrant) const;

  const std::vector<Specialist>& specialists_;
  double reach_;
  double step_work_;
  bool is_timed_;
  std::vector<Entrant> entrants_;  // the annealer first
  double spent_ = 0;
  std::int64_t rounds_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace pqqa
