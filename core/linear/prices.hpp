#pragma once

#include <vector>

#include "pqqa/core/linear/box.hpp"

namespace pqqa::linear {

/// What the relaxation's multipliers tell about each column.
struct Prices {
  double bound = -kUnlimited;
  std::vector<double> values;  // empty until there are any
  std::vector<double> reduced_costs;
  std::vector<Range> bounds;  // within which they hold

  [[nodiscard]] bool are_known() const { return !values.empty(); }
  [[nodiscard]] bool beats(const Prices& other) const {
    return are_known() && (!other.are_known() || bound > other.bound);
  }
  /// Narrows the integers to what can still meet the cutoff. False if nothing can.
  bool narrow(const Program& program, double cutoff, Box& box) const;

  void transfer(Archive& archive) {
    archive(bound, values, reduced_costs);
    archive.raw(bounds);
  }
};

/// What is left of an integer's bounds if the objective may rise by `room`.
Range affordable(Range bounds, double reduced_cost, double room);

}  // namespace pqqa::linear
