#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "pqqa/optim/adjacency.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {

/// Readers put the distances between places in a table up to so many. Beyond it a table is large,
/// and a step on a tensor energy takes minutes.
inline constexpr Node kLargestPermutation = 2000;

/// A view of size × size numbers, row after row.
struct SquareMatrix {
  const std::vector<double>& values;
  Node size;

  double operator()(std::size_t row, std::size_t column) const {
    return values[row * size + column];
  }

  /// Throws InputError unless the values are finite and fill the square.
  void check(const std::string& name) const {
    const auto finite = [](double value) { return std::isfinite(value); };
    if (size < 1 || std::ssize(values) != std::int64_t{size} * size ||
        !std::ranges::all_of(values, finite)) {
      throw InputError("the " + name +
                       " must be a square matrix of finite numbers, of the given size");
    }
  }
};

}  // namespace pqqa
