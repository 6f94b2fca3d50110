#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa::compiled {

/// The methods of a round's even and odd replicas. Both are fresh, or neither is.
using MethodPair = std::array<std::int32_t, 2>;

/// Learns which of tuning::kMethods pay on a model, and gives those the time.
///
/// Fresh methods are compared by how often they beat the others in rounds of about the same length.
/// The rest start from the best solution, and are compared by how often they improve it.
class Portfolio {
 public:
  /// `may_relax` says that the round is long enough for a relaxed anneal.
  [[nodiscard]] MethodPair choose(bool may_relax, bool may_reuse, bool must_reuse,
                                  Random& random) const;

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
