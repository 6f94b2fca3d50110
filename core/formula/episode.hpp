#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pqqa/optim/support/archive.hpp"

namespace pqqa::compiled {

/// One replica's round: a method, carried out as the round's progress goes to 1. Values are by
/// node, and may end after the inputs.
class Episode {
 public:
  virtual ~Episode() = default;

  virtual void start(int method, std::uint64_t seed, std::span<const double> values) = 0;
  /// Does so much work on the way to `progress`.
  virtual void advance(double progress, double work) = 0;

  [[nodiscard]] virtual double merit() const = 0;
  [[nodiscard]] virtual double best_merit() const = 0;
  [[nodiscard]] virtual std::vector<double> values() const = 0;
  [[nodiscard]] virtual std::vector<double> best_values() const = 0;
  /// Of the relaxed anneal. Any other search counts as its end.
  [[nodiscard]] virtual double relaxed_progress() const { return 1; }

  virtual void transfer(Archive& archive) = 0;
};

}  // namespace pqqa::compiled
