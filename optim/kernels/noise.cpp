#include "pqqa/optim/kernels/noise.hpp"

#include <cmath>
#include <numbers>

namespace pqqa {
namespace {

/// Newton's method on the normal distribution function, which converges from 0 for any share.
double normal_quantile(double share) {
  double x = 0;
  for (double step = 1; std::abs(step) > 1e-9; x -= step) {
    const double density = std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi);
    step = (std::erfc(-x / std::numbers::sqrt2) / 2 - share) / density;
  }
  return x;
}

}  // namespace

const NoiseTable& NoiseTable::instance() {
  static const NoiseTable table;
  return table;
}

NoiseTable::NoiseTable() {
  Random random(0);
  const auto ranks = random.permutation(kNormals);
  for (std::size_t i = 0; i < normals_.size(); ++i) {
    normals_[i] = static_cast<float>(normal_quantile((ranks[i % kNormals] + 0.5) / kNormals));
  }
  const auto order = random.permutation(kSigns);
  for (std::size_t i = 0; i < signs_.size(); ++i) signs_[i] = order[i % kSigns] % 2 == 0 ? 1 : -1;
}

}  // namespace pqqa
