#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa::compiled {

/// The methods of a round's even and odd replicas.
using MethodPair = std::array<std::int32_t, 2>;

/// Whether a merit is better by more than rounding error.
bool is_below(double merit, double other);

/// Learns which of tuning::kMethods pay on a model, and gives those the time.
///
/// Fresh methods are compared by how often they beat the others in rounds of about the same length.
/// The rest start from the best solution, and are compared by how often they improve it.
class Portfolio {
 public:
  /// What the next round may be.
  struct Scope {
    bool may_relax;  // it is long enough for a relaxed anneal
    bool may_reuse;
    bool must_reuse;
    bool may_walk;
    bool is_linear;
  };

  [[nodiscard]] MethodPair choose(const Scope& scope, Random& random) const;

  /// Notes a finished round, with the merit that each of its replicas reached.
  void record(MethodPair methods, double steps, std::span<const double> merits);

  void transfer(Archive& archive) { archive(trials_, best_); }

 private:
  struct Trial {
    std::int32_t method;
    double steps;
    double merit;
    bool improved;

    void transfer(Archive& archive) { archive(method, steps, merit, improved); }
  };

  [[nodiscard]] double win_rate(int method) const;
  /// Of the methods that `counts` picks, with recent and long rounds counting most.
  template <typename Counts>
  [[nodiscard]] double improvement_rate(const Counts& counts) const;

  std::vector<Trial> trials_;
  std::optional<double> best_;
};

}  // namespace pqqa::compiled
