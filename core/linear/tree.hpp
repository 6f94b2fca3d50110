#pragma once

#include <array>
#include <optional>
#include <vector>

#include "pqqa/core/linear/cuts.hpp"
#include "pqqa/core/linear/prices.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa::linear {

/// The mean rise of the bound per unit by which a column was pushed down, and up.
struct PseudoCost {
  std::array<float, 2> means{};
  std::array<float, 2> counts{};

  void add(int direction, double rise);
};

/// Branch and bound in small slices of work, after some rounds of cuts. It dives, and on a dead end
/// turns to a near node unless that is far worse than the best one.
class Tree {
 public:
  /// `guide` is empty, or a solution that the first dives lean towards.
  Tree(Program program, std::vector<double> guide, std::vector<PseudoCost> pseudo_costs,
       int cut_rounds, std::uint64_t seed);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;

  /// Returns a solution whose objective is at most the cutoff, if this slice found one. The cutoff
  /// may never rise.
  std::optional<std::vector<double>> step(double cutoff);

  [[nodiscard]] bool is_done() const { return is_done_; }
  /// No solution that it has not returned, and that meets the cutoff, has a lower objective.
  [[nodiscard]] double bound() const;
  [[nodiscard]] const Prices& root() const { return root_; }
  [[nodiscard]] std::int64_t nodes() const { return std::ssize(nodes_); }
  [[nodiscard]] const std::vector<PseudoCost>& pseudo_costs() const { return pseudo_costs_; }

  std::int64_t take_work() {
    return std::exchange(work_, 0) + box_->take_work() + simplex_->take_work();
  }
  void transfer(Archive& archive);

 private:
  struct Node {
    std::int32_t parent = -1;
    std::int32_t column = -1;
    Range range;
    double bound = -kUnlimited;  // its parent's, until it is solved
    float push = 0;              // how far the range is from the parent's value; below 0 for down
    std::int32_t is_open = 1;
  };
  enum class Rule : std::int32_t { pseudo_cost, upwards, nearest, fewest_locks };

  void start_simplex(std::vector<std::int32_t> basis);
  void copy_bounds();
  /// Whether it goes on with another round of cuts.
  bool cut(double cutoff);
  /// Drops the cuts that are slack, adds these, and starts a simplex from the same basis.
  void replace_cuts(std::span<const Cut> cuts);
  void learn(double rise);
  std::optional<std::vector<double>> expand(double cutoff);
  /// The integer to branch on, and whether its upper side comes first; or -1.
  std::pair<std::int32_t, bool> choose_branch(double least_fraction);
  std::pair<double, bool> rate(std::int32_t column, double value);
  void branch(std::int32_t column, bool is_up_first, double cutoff);
  std::int32_t pick_open(double cutoff);
  void turn(double cutoff);

  Program program_;  // with the cuts as its last rows
  std::int32_t own_rows_;
  std::vector<double> guide_;
  std::vector<PseudoCost> pseudo_costs_;
  PseudoCost usual_;
  Random random_;
  std::optional<Box> box_;
  std::optional<Simplex> simplex_;
  Prices root_;
  std::int32_t cut_rounds_;

  std::vector<Node> nodes_{Node{.is_open = 0}};
  std::vector<std::int32_t> by_bound_;  // a heap, as is the next a stack, of nodes that were open
  std::vector<std::int32_t> by_age_;
  std::int32_t node_ = 0;
  std::uint64_t root_mark_ = 0;
  double root_cutoff_ = kUnlimited;
  double lost_bound_ = kUnlimited;  // of the nodes that rounding error made it give up
  Rule rule_ = Rule::pseudo_cost;
  std::int32_t backtracks_ = 0;
  bool is_done_ = false;
  std::int64_t work_ = 0;
};

}  // namespace pqqa::linear
