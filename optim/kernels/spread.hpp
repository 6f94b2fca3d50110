#pragma once

#include <cmath>

#include "pqqa/optim/host_device.hpp"
#include "pqqa/optim/update_rule.hpp"

namespace pqqa {

/// One variable's values over some replicas.
struct Spread {
  float count;
  float mean;
  float squares;  // of the distances from the mean

  /// Takes in further replicas. Sums of raw squares would lose the digits that matter.
  PQQA_HOST_DEVICE void add(const Spread& other) {
    const float gap = other.mean - mean;
    const float share = other.count / (count + other.count);
    squares += other.squares + gap * gap * count * share;
    mean += gap * share;
    count += other.count;
  }

  [[nodiscard]] PQQA_HOST_DEVICE float deviation() const {
    return sqrtf(squares / count + kVarianceFloor);
  }
};

/// The Spread of consecutive variables over the replicas that other processes hold.
struct RemoteSpread {
  float count = 0;
  const float* means = nullptr;
  const float* squares = nullptr;
};

}  // namespace pqqa
