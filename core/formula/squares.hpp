#pragma once

#include <memory>
#include <optional>

#include "pqqa/core/formula/episode.hpp"
#include "pqqa/core/formula/formula.hpp"

namespace pqqa::compiled {

/// A formula without rows over two-valued variables, written in spins: a weighted sum of the
/// squares of some quadratics, the lines, plus a last line as it is.
struct Squares {
  /// Nothing unless the formula is such, and each variable is in most lines.
  static std::optional<Squares> of(const Formula& formula);

  struct Pair {
    Node other;
    std::int32_t line;
    double weight;
  };

  [[nodiscard]] std::size_t lines() const { return constants.size(); }

  std::vector<double> weights;           // of the squares
  std::vector<double> constants;         // per line
  std::vector<double> linear;            // per variable and line
  std::vector<std::vector<Pair>> pairs;  // per variable; each is listed at both ends
};

/// A tabu search that keeps what each flip would do to each line, and so weighs one in a single
/// vector pass. Both arguments must outlive it.
std::unique_ptr<Episode> make_squares_episode(const Formula& formula, const Squares& squares);

}  // namespace pqqa::compiled
