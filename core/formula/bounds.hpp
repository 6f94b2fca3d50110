#pragma once

#include <vector>

#include "pqqa/core/formula/formula.hpp"

namespace pqqa::compiled {

/// For each node, an interval that holds its value in every feasible solution.
class Bounds {
 public:
  /// From the inputs' ranges alone. The formula must outlive this object, and may gain units.
  explicit Bounds(const Formula& formula);

  /// Rules out the values of inputs that a linear row forbids by itself, again and again. Does
  /// nothing if that leaves a variable without a value, so that the least violation can be sought.
  void propagate();

  /// Works out the units' intervals anew.
  void update();

  [[nodiscard]] const Interval& operator[](Index node) const { return intervals_[node]; }
  [[nodiscard]] Interval of_term(const Term& term) const;
  [[nodiscard]] bool always_holds(const Row& row) const;

 private:
  /// Calls visit(terms, interval) for the linear terms of each variable, and each other term.
  template <typename Visit>
  void for_each_group(const Unit& unit, const Visit& visit) const;
  [[nodiscard]] Interval of_sum(const Unit& unit) const;
  /// Keeps the group's sum within `allowed`. Returns whether that changed anything.
  bool narrow(std::span<const Term> group, Interval allowed);
  bool narrow_choice(std::span<const Term> group, Interval allowed);

  const Formula& formula_;
  std::vector<Interval> intervals_;
  std::vector<std::int32_t> open_values_;  // per one-hot variable; negative in a permutation
  bool contradicts_ = false;
};

}  // namespace pqqa::compiled
