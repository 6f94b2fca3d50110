#pragma once

#include <array>
#include <limits>
#include <optional>
#include <vector>

#include "pqqa/core/formula/chains.hpp"
#include "pqqa/core/formula/relaxation.hpp"

namespace pqqa::compiled {

/// What a replica carries from round to round.
struct Lessons {
  std::vector<double> weights;       // by row, as the latest anneal left them; or 0
  std::vector<float> reduced_costs;  // by input, from the latest relaxed anneal; or empty
  /// By kind of move, the recent gain of the moves that were made and the work of all.
  std::array<double, kMoveKinds> gains{};
  std::array<double, kMoveKinds> works{};
  /// The rate below which an anneal gained little more, with loose rows and with firm; or 0.
  std::array<double, 2> freezing{};
  /// By constraint, how often one of its rows was seen violated.
  std::vector<double> conflicts;

  void transfer(Archive& archive);
};

/// Ranks solutions: the objective of a feasible one, and for any other a far larger number that
/// grows with the violation.
inline double merit_of(double objective, double violation) {
  constexpr double kInfeasible = 1e100;
  return violation > 0 ? kInfeasible * (1 + violation) : objective;
}

inline bool is_feasible(double merit) { return merit < merit_of(0, 1e-300); }

/// A search by moves, in which violated rows grow heavier. It keeps the best solution that it
/// meets.
class Walk {
 public:
  /// All four must outlive the walk.
  Walk(const Network& network, const Relaxation& relaxation, Lessons& lessons, Random& random);

  /// Goes to the setting. With reduced costs in the lessons, the walk keeps to the `focus` share of
  /// the inputs for which they are lowest. Peaks are `softness` typical changes soft.
  void begin(const Setting& setting, double focus, double softness);
  /// Only looks at the setting, in case it is the best.
  void visit(const Setting& setting);
  void forget_best() { best_merit_ = std::numeric_limits<double>::infinity(); }

  // Each of these does a little work, and returns how much.

  /// Simulated annealing, at the temperature at which `rate` of the uphill moves are made. A row
  /// may be violated for about `looseness` of the time. Without one the rows are firm: their
  /// weights never decay, and the rate is that of the moves which leave them as they are.
  std::int64_t anneal(double rate, std::optional<double> looseness);
  /// One step of a tabu search. Under rows, it lowers the objective until it beats the best, and
  /// then repairs the rows.
  std::int64_t step_tabu();
  /// Keeps an anneal's weights for the next.
  void save_weights();

  [[nodiscard]] const Position& position() const { return position_; }
  [[nodiscard]] double merit() const {
    return merit_of(position_.objective(), position_.violation());
  }
  [[nodiscard]] double best_merit() const { return best_merit_; }
  /// The rate at which the anneal last gained much.
  [[nodiscard]] double freezing_rate() const { return milestone_rate_; }
  [[nodiscard]] const Setting& best() const { return best_; }
  [[nodiscard]] bool is_feasible_yet() const { return is_feasible(best_merit_); }

  void transfer(Archive& archive);

 private:
  struct Tally {
    bool is_firm = false;
    double uphill = 0;
    double climbed = 0;
    double gain = 0;
  };

  [[nodiscard]] double unit_weight(std::int32_t row) const {
    return relaxation_.cost / relaxation_.priced[row].entry;
  }
  void load(const Setting& setting);
  [[nodiscard]] std::vector<std::uint8_t> focus_flags(double share) const;
  void find_temperature(double rate, bool is_firm);
  MoveKind next_kind(bool allows_chains);
  void try_move(MoveKind kind, Tally& tally);
  bool accepts(double cost, bool counts, Tally& tally);
  void reweigh(std::optional<double> looseness);
  void note(std::span<const Change> made);
  void keep_if_best();
  void count_conflict();
  std::int64_t take_work();

  const Network& network_;
  const Space& space_;
  const Relaxation& relaxation_;
  Lessons& lessons_;
  Random& random_;
  Position position_;
  Moves moves_;
  Chains chains_;
  Move move_;
  Move chosen_;
  bool has_discrete_ = false;

  Setting best_;
  double best_merit_ = std::numeric_limits<double>::infinity();
  double own_best_ = 0;   // the least merit since begin()
  double milestone_ = 0;  // the same, as of its latest large gain
  double milestone_rate_ = 0;
  IndexSet strayed_;  // the dials that may differ from the best

  double temperature_ = 0;      // 0 until it has been measured
  std::vector<double> decays_;  // by constraint, of its weights, and not yet applied
  std::vector<double> crowds_;  // and its violated rows that are still light
  std::int64_t since_decay_ = 0;
  std::int64_t since_load_ = 0;
  std::int64_t tabu_steps_ = 0;
  std::vector<std::int64_t> tabu_until_;
};

}  // namespace pqqa::compiled
