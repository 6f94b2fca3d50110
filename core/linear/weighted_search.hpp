#pragma once

#include <vector>

#include "pqqa/core/linear/program.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/index_set.hpp"

namespace pqqa::linear {

/// A tabu search that lowers the objective until it beats the best, and then repairs rows. Rows
/// that stay broken grow heavier. What flipping each bit would do is kept up to date.
class WeightedSearch {
 public:
  /// The program must outlive this object, and the values lie within its bounds.
  WeightedSearch(const Program& program, std::vector<double> values, std::uint64_t seed);

  /// Takes some steps, and returns their work.
  std::int64_t step();

  [[nodiscard]] const Found& best() const { return best_; }

  void transfer(Archive& archive);

 private:
  struct Row {
    double sum;
    Range sides;
    double weight;
    double unit;   // of the weight
    double reach;  // the largest coefficient of a bit

    [[nodiscard]] double excess(double value) const {
      const double own = std::max(value - sides.high, sides.low - value);
      return own > kSlack ? own : 0;
    }
    /// Whether no flip can break it.
    [[nodiscard]] bool is_safe(double value) const {
      return value + reach <= sides.high && value - reach >= sides.low;
    }
  };
  struct Column {
    double loss = 0;  // of a flip, in weighted excess
    double flip = 0;  // 1 or -1 for a bit, and else 0
    std::int64_t moved_at = 0;
    std::int64_t tabu_until = 0;
  };
  struct Move {
    std::int32_t column = -1;
    double change = 0;
    double merit = -kUnlimited;
  };

  void recount();
  [[nodiscard]] bool is_costly(std::int32_t column) const;
  double loss(std::int32_t column, double change);
  void consider(Move move, Move& best) const;
  void apply(const Move& move);
  bool lower(double excess);
  void repair(std::int32_t row);
  void raise_weights();
  void keep_if_best();

  const Program& program_;
  double objective_step_;
  double least_cost_ = kUnlimited;
  Random random_;
  std::vector<double> values_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  IndexSet broken_;
  IndexSet costly_;   // the columns that could lower the objective
  IndexSet strayed_;  // from the best
  Found best_;
  double objective_ = 0;
  double violation_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t since_recount_ = 0;
  std::int64_t work_ = 0;
  std::int32_t tenure_;
  std::int32_t samples_;
  double room_ = 0;  // that it makes below the objective to beat, before each repair
};

}  // namespace pqqa::linear
