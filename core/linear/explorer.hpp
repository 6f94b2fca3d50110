#pragma once

#include <array>
#include <memory>
#include <vector>

#include "pqqa/core/linear/neighborhoods.hpp"
#include "pqqa/core/linear/presolve.hpp"
#include "pqqa/core/linear/pricer.hpp"
#include "pqqa/core/linear/tree.hpp"

namespace pqqa::linear {

/// Shares its work between the whole program, which gives prices and a bound, and short-lived trees
/// over neighbourhoods of the best solution. It goes on from round to round.
class Explorer {
 public:
  /// The program must outlive this object. One that does not lead relies on another for the whole
  /// program, once there is a solution.
  Explorer(const Program& program, bool leads);

  /// Tells it of a solution from elsewhere, which may break rows.
  void offer(std::vector<double> values);
  void offer(const Prices& prices);
  /// Does a little work, and returns how much.
  std::int64_t step();

  [[nodiscard]] const Found& best() const { return best_; }
  /// No feasible solution has a lower objective.
  [[nodiscard]] double bound() const;
  [[nodiscard]] const Prices& prices() const { return prices_; }
  /// Whether it has nothing left to try.
  [[nodiscard]] bool is_done() const { return is_done_; }

  void reseed(std::uint64_t seed) { random_ = Random(seed); }
  void transfer(Archive& archive);

 private:
  /// A tree over a presolved part of the program.
  struct Job {
    Lifting lifting;
    std::unique_ptr<Tree> tree;
    std::int64_t work = 0;
    std::int32_t free_integers = 0;
    bool has_gained = false;

    void transfer(Archive& archive);
  };
  /// What it has learnt about one kind of neighbourhood.
  struct Record {
    double size = 0;
    double gains = 0;
    double work = 0;
  };

  [[nodiscard]] double cutoff() const;
  [[nodiscard]] bool is_turn_of_whole() const;
  /// False if no solution is left that beats the best.
  bool narrow_globally();
  bool start(Job& job, int cut_rounds);
  void advance(Job& job);
  void end(Job& job);
  void step_pricer();
  void step_whole();
  void begin_part();
  void step_part();

  const Program& program_;
  double objective_step_;
  bool leads_;
  Random random_{0};
  Box box_;  // what a solution that beats the best must keep to
  Found best_;
  std::vector<std::vector<double>> others_;
  Prices prices_;
  std::vector<PseudoCost> pseudo_costs_;
  double bound_ = -kUnlimited;
  double narrowed_to_ = kUnlimited;
  bool is_done_ = false;
  bool whole_has_failed_ = false;
  bool has_solved_root_ = false;

  Pricer pricer_;
  Job whole_;
  Job part_;
  std::int32_t kind_ = 0;
  std::array<Record, kNeighborhoods> records_{};
  double pricing_work_ = 0;
  double whole_work_ = 0;  // with that
  double part_work_ = 0;
  double work_at_gain_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace pqqa::linear
