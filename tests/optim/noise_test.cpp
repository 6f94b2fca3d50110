#include "pqqa/optim/kernels/noise.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "pqqa/core/engines/fused.hpp"
#include "pqqa/problems/maxcut.hpp"

namespace pqqa {
namespace {

constexpr std::size_t kSamples = 1 << 18;
/// Five standard errors of a mean of kSamples unit-variance terms.
const double kTolerance = 5 / std::sqrt(kSamples);

std::vector<double> draw(std::uint64_t key) {
  std::vector<double> values;
  for (std::size_t strip = 0; strip < kSamples / kStrip; ++strip) {
    const auto window = NoiseTable::instance().window(key, strip);
    for (std::size_t cell = 0; cell < kStrip; ++cell) values.push_back(window[cell]);
  }
  return values;
}

double mean_power(const std::vector<double>& values, int power) {
  double sum = 0;
  for (const double value : values) sum += std::pow(value, power);
  return sum / static_cast<double>(values.size());
}

double correlation(const std::vector<double>& a, const std::vector<double>& b, std::size_t lag) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[(i + lag) % b.size()];
  return sum / static_cast<double>(a.size());
}

}  // namespace

TEST_CASE("the noise has the moments and the distribution of a standard normal") {
  std::vector<double> values = draw(derive_seed(1, 0));
  CHECK(std::abs(mean_power(values, 1)) < kTolerance);
  CHECK(std::abs(mean_power(values, 2) - 1) < std::sqrt(2) * kTolerance);
  CHECK(std::abs(mean_power(values, 3)) < std::sqrt(15) * kTolerance);
  CHECK(std::abs(mean_power(values, 4) - 3) < std::sqrt(96) * kTolerance);
  for (const double x : {-3.0, -2.0, -1.0, -0.3, 0.5, 1.5, 2.5}) {
    const auto below = std::count_if(values.begin(), values.end(), [&](double v) { return v < x; });
    const double expected = std::erfc(-x / std::sqrt(2)) / 2;
    CHECK(std::abs(static_cast<double>(below) / kSamples - expected) < kTolerance / 2);
  }
}

TEST_CASE("the noise is uncorrelated between cells, steps and seeds") {
  const std::vector<double> values = draw(derive_seed(1, 0));
  for (const std::size_t lag : {1, 2, 3, 7, 8, 16, 63, 64, 65, 104, 1000, 1024, 4096}) {
    CAPTURE(lag);
    CHECK(std::abs(correlation(values, values, lag)) < kTolerance);
  }
  CHECK(std::abs(correlation(values, draw(derive_seed(1, 1)), 0)) < kTolerance);
  CHECK(std::abs(correlation(values, draw(derive_seed(2, 0)), 0)) < kTolerance);
  CHECK(values == draw(derive_seed(1, 0)));
}

TEST_CASE("each engine adds independent noise of variance 2 η T per step") {
  constexpr Node kVariables = 40000;
  constexpr int kSteps = 8;
  constexpr double kRate = 0.5;
  constexpr double kTemperature = 1e-5;
  const MaxCut flat(Graph(kVariables, {}));
  const Structure structure = *flat.structure();
  for (const auto& [gradient, period] : {std::pair{Gradient::relaxed, 1}, {Gradient::rounded, 4}}) {
    const UpdateRule rule{.learning_rate = kRate, .weight_decay = 0, .noise_period = period};
    const auto replicas = make_fused_replicas({flat.domain(), rule, gradient, 2}, structure);
    replicas->start(3, {});
    const std::vector before{replicas->state(0), replicas->state(1)};
    replicas->advance(std::vector<Step>(kSteps, {0, kTemperature}));
    const std::vector after{replicas->state(0), replicas->state(1)};

    std::vector<std::vector<double>> moves(2);
    for (Node i = 0; i < kVariables; ++i) {
      if (std::abs(before[0][i] - 0.5) > 0.4 || std::abs(before[1][i] - 0.5) > 0.4) continue;
      for (int r = 0; r < 2; ++r) {
        moves[r].push_back((after[r][i] - before[r][i]) /
                           std::sqrt(2 * kRate * kTemperature * kSteps));
      }
    }
    const double tolerance = 5 / std::sqrt(moves[0].size());
    CHECK(std::abs(mean_power(moves[0], 1)) < tolerance);
    CHECK(std::abs(mean_power(moves[0], 2) - 1) < std::sqrt(2) * tolerance);
    CHECK(std::abs(correlation(moves[0], moves[1], 0)) < tolerance);
  }
}

}  // namespace pqqa
