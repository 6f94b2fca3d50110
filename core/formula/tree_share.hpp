#pragma once

#include <span>

#include "pqqa/core/formula/portfolio.hpp"

namespace pqqa::compiled {

/// Divides a run between the trees and the portfolio's methods, by which has gained lately.
class TreeShare {
 public:
  /// Gives none, one or both places of a round of so many steps to the trees.
  [[nodiscard]] MethodPair assign(MethodPair methods, double steps, int replicas,
                                  bool is_opening) const;

  /// Notes a finished round, with the merit that each of its replicas reached.
  void record(MethodPair methods, double steps, std::span<const double> merits);

  void transfer(Archive& archive) { archive(steps_[0], steps_[1], gains_[0], gains_[1], best_); }

 private:
  // Of the portfolio, and of the trees. A gain counts as the steps before it.
  std::array<double, 2> steps_{};
  std::array<double, 2> gains_{};
  std::optional<double> best_;
};

}  // namespace pqqa::compiled
