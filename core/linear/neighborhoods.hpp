#pragma once

#include <span>

#include "pqqa/core/linear/prices.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa::linear {

/// Which integers of a solution stay free.
enum class Neighborhood : std::int32_t {
  priced,     // those on which the relaxation disagrees, and those of a low reduced cost
  connected,  // those near one of them, by way of the rows
  rows,       // those of some rows
  support,    // some that are off their lower bound, near each other, and all that can replace them
  crossing,   // those on which another solution disagrees, and then as `priced`
};
inline constexpr int kNeighborhoods = 5;

struct Surroundings {
  const Program& program;
  std::span<const double> center;
  std::span<const double> other;  // may be empty
  const Prices& prices;
};

/// Fixes integers at the center, as far as the rows allow that, until at most `size` are free. The
/// integers of rows that the center breaks come last.
void fix_outside(Neighborhood kind, const Surroundings& around, std::int32_t size, Box& box,
                 Random& random);

}  // namespace pqqa::linear
