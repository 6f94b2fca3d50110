#pragma once

#include <utility>
#include <vector>

#include "pqqa/core/linear/program.hpp"

namespace pqqa::linear {

/// The least and the most that a row's sum can be. Infinite terms are counted apart.
struct Activity {
  double least = 0;
  double most = 0;
  std::int32_t without_least = 0;
  std::int32_t without_most = 0;

  static Activity of(std::span<const Entry> row, std::span<const Range> bounds);
  /// Adds a term's range, or takes it away for a sign of -1.
  void count(Range term, int sign);
  [[nodiscard]] Range range() const {
    return {without_least > 0 ? -kUnlimited : least, without_most > 0 ? kUnlimited : most};
  }
};

/// The columns' bounds, narrowed by decisions and by what the rows make of those.
class Box {
 public:
  /// The program must outlive the box. The first propagate() looks at every row.
  explicit Box(const Program& program);

  [[nodiscard]] const Range& operator[](std::int32_t column) const { return bounds_[column]; }
  [[nodiscard]] const std::vector<Range>& bounds() const { return bounds_; }
  [[nodiscard]] std::int32_t free_integers() const { return free_integers_; }

  /// False, with nothing changed, if the range lies outside the column's.
  bool narrow(std::int32_t column, Range range);
  /// False if a row cannot hold. The other rows are then left unread, unless it is `lenient`.
  bool propagate(bool lenient = false);
  /// Both of the above, or else nothing.
  bool try_narrow(std::int32_t column, Range range);

  [[nodiscard]] std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);

  std::int64_t take_work() { return std::exchange(work_, 0); }
  void transfer(Archive& archive);

 private:
  struct Row {
    Activity activity;
    double reach = 0;  // the most that one term can change
    bool is_waiting = false;
  };
  struct Step {
    std::int32_t column;
    Range before;
  };

  void set(std::int32_t column, Range range, bool wakes);
  void wake(std::int32_t row, bool least_rose, bool most_fell);
  bool read(std::int32_t row);
  /// Narrows a column to what a row implies, if that is worth the work.
  void imply(std::int32_t column, Range range);

  const Program& program_;
  std::vector<Range> bounds_;
  std::vector<Row> rows_;
  std::vector<Step> trail_;
  std::vector<std::int32_t> waiting_;
  std::int32_t free_integers_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace pqqa::linear
