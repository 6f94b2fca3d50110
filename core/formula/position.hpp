#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "pqqa/core/formula/network.hpp"
#include "pqqa/optim/support/archive.hpp"
#include "pqqa/optim/support/buffer.hpp"
#include "pqqa/optim/support/index_set.hpp"

namespace pqqa::compiled {

struct Change {
  std::int32_t dial;
  double setting;
};
/// No two of its changes are of one dial, and together they keep every permutation one.
using Move = std::vector<Change>;

/// What a move does.
struct Cost {
  double objective = 0;
  double guide = 0;    // the objective with its peaks smoothed, so that each of their terms counts
  double penalty = 0;  // the rows' weights times their excess

  [[nodiscard]] double total() const { return guide + penalty; }
};

/// A solution with the value of every node, which finds the exact cost of a move from only the
/// terms that the move touches.
class Position {
 public:
  /// The network must outlive the position.
  explicit Position(const Network& network);

  /// Works everything out anew, which also clears the rounding error of past moves.
  void load(const Setting& setting);

  /// Each call must be followed by commit() or undo().
  Cost attempt(std::span<const Change> move);
  void commit();
  void undo();

  [[nodiscard]] const Setting& setting() const { return setting_; }
  [[nodiscard]] double value(Index node) const { return values_[node]; }
  /// What a unit's function is applied to.
  [[nodiscard]] double argument(Index unit) const { return slot(unit).sum; }
  /// The dial of a permutation that is at the position.
  [[nodiscard]] std::int32_t holder(const Family& family, std::int32_t position) const {
    return holders_[family.first + position];
  }
  [[nodiscard]] double objective() const { return objective_; }
  [[nodiscard]] const IndexSet& violated() const { return violated_; }
  [[nodiscard]] double violation() const { return violated_.size() > 0 ? violation_ : 0; }

  /// The row of a unit, or -1.
  [[nodiscard]] std::int32_t row_of(Index unit) const { return slot(unit).row; }
  /// Calls visit(row, change of its value) for each row that the attempt under way touches.
  template <typename Visit>
  void for_each_touched_row(const Visit& visit) const {
    for (const Index sink : std::span(sinks_).first(touched_sinks_)) {
      if (slot(sink).row >= 0 && slot(sink).pending != 0) visit(slot(sink).row, slot(sink).pending);
    }
  }

  [[nodiscard]] double weight(std::int32_t row) const {
    return slot(formula_.rows[row].node).weight;
  }
  /// A weight that the user gave stays as it is.
  void set_weight(std::int32_t row, double weight) {
    if (formula_.rows[row].weight == 0) slot(formula_.rows[row].node).weight = weight;
  }
  /// How far below a peak a term still counts, for each of the network's peaks. Takes effect at the
  /// next load().
  void set_softness(std::size_t peak, double softness) { peaks_[peak].softness = softness; }

  /// The work done since the last call.
  std::int64_t take_work() { return std::exchange(work_, 0); }

  void transfer(Archive& archive);

 private:
  struct alignas(kCacheLine) Slot {
    double sum = 0;
    double pending = 0;  // for a maximum, the largest of its terms that have changed
    double cost = 0;
    double weight = 0;
    double low = 0;  // between these two, a row holds
    double high = 0;
    std::int32_t level = 0;
    Index next = 0;         // that waits on the same level
    std::int32_t row = -1;  // or its peak
    Function function = Function::identity;
    bool touched = false;
    bool squares = false;      // the user's own penalty on an equality
    bool lost_leader = false;  // of a maximum

    [[nodiscard]] double excess(double x) const { return x > high ? x : x < low ? -x : 0; }
    void transfer(Archive& archive) { archive(sum, weight); }
  };

  /// A peak counts as reference + softness × log Σ exp((term - reference) / softness).
  struct Peak {
    double softness = 1;
    double reference = 0;
    double mass = 1;  // that sum
    double pending = 0;
    double next_reference = 0;

    void transfer(Archive& archive) { archive(softness, reference, mass); }
  };

  struct Shift {
    Index node;
    double before;
  };

  [[nodiscard]] const Slot& slot(Index unit) const { return slots_[unit - first_unit_]; }
  Slot& slot(Index unit) { return slots_[unit - first_unit_]; }

  void apply(const Change& change, Cost& cost);
  void set_input(Index input, double value, Cost& cost);
  void set_node(Index node, double value);
  void follow_links(std::int32_t dial, std::int32_t from, std::int32_t to);
  void touch_sink(Index unit, double amount);
  void wake(Index unit);
  void tell_maximum(Index unit, double before, double after);
  void settle_inner(Cost& cost);
  double settle_maximum(Index unit, Cost& cost);
  void settle_sinks(Cost& cost);
  [[nodiscard]] double mass_of(Index peak, double reference, double softness);
  void clear_attempt();

  const Network& network_;
  const Space& space_;
  const Formula& formula_;
  Index first_unit_;

  Setting setting_;
  std::vector<double> values_;
  std::vector<double> fields_;  // the objective's slope in each input, from costs and couplings
  std::vector<Slot> slots_;
  std::vector<Peak> peaks_;
  std::vector<std::int32_t> holders_;
  IndexSet violated_;
  double objective_ = 0;
  double violation_ = 0;
  std::int64_t work_ = 0;

  // The attempt under way.
  Move reverse_;
  std::vector<Shift> input_shifts_;
  std::vector<Shift> unit_shifts_;
  std::vector<double> input_changes_;
  std::vector<Index> sinks_;
  std::size_t touched_sinks_ = 0;
  std::vector<Index> waiting_;  // per level, the first unit
  std::int32_t waiting_count_ = 0;
  std::int32_t lowest_level_ = 0;
  double objective_change_ = 0;
};

}  // namespace pqqa::compiled
