// Fits the sizes at which an independent set changes from one way of annealing to another: runs
// each way on random regular graphs, and prints the two thresholds that lose the least.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <tuple>

#include "pqqa/core/search.hpp"
#include "pqqa/core/tuning/sets.hpp"
#include "pqqa/problems/generators/generate.hpp"
#include "pqqa/problems/mis.hpp"

namespace {

using pqqa::tuning::SetRegime;

constexpr std::array kRegimes{pqqa::tuning::kSmallSets, pqqa::tuning::kLargeSparseSets,
                              pqqa::tuning::kLargeDenseSets};
constexpr std::array kSizes{1000, 2000, 4000, 8000};
constexpr std::array kDegrees{10, 20, 40, 80};

class SetInRegime final : public pqqa::MaxIndependentSet {
 public:
  SetInRegime(const pqqa::Graph& graph, const SetRegime& regime)
      : MaxIndependentSet(graph, regime.penalty), regime_(regime) {}

  [[nodiscard]] std::optional<pqqa::Settings> settings(pqqa::Preset /*preset*/) const override {
    return pqqa::Settings::automatic(1, regime_.dynamics);
  }

 private:
  SetRegime regime_;
};

struct Trial {
  int nodes;
  int degree;
  std::array<double, kRegimes.size()> sizes{};
};

Trial run_trial(int nodes, int degree, double seconds) {
  const pqqa::Graph graph = pqqa::generate(fmt::format("regular:n={},d={}", nodes, degree));
  Trial trial{nodes, degree};
  std::ranges::transform(kRegimes, trial.sizes.begin(), [&](const SetRegime& regime) {
    return search(SetInRegime(graph, regime), {.time_limit = seconds, .polish = false}).objective;
  });
  return trial;
}

double mean_loss(const std::vector<Trial>& trials, int largest_small, int least_dense) {
  double loss = 0;
  for (const auto& [nodes, degree, sizes] : trials) {
    const int regime = nodes <= largest_small ? 0 : degree < least_dense ? 1 : 2;
    loss += 1 - sizes[regime] / std::ranges::max(sizes);
  }
  return loss / static_cast<double>(trials.size());
}

}  // namespace

int main(int argc, char** argv) {
  const double seconds = argc > 1 ? std::stod(argv[1]) : 3;
  fmt::print("| nodes | degree | small | large and sparse | large and dense |\n");
  fmt::print("| --- | --- | --- | --- | --- |\n");
  std::vector<Trial> trials;
  for (const int nodes : kSizes) {
    for (const int degree : kDegrees) {
      const auto sizes = trials.emplace_back(run_trial(nodes, degree, seconds)).sizes;
      fmt::print("| {} | {} | {} | {} | {} |\n", nodes, degree, sizes[0], sizes[1], sizes[2]);
    }
  }
  std::tuple best{1.0, 0, 0};
  for (const int nodes : kSizes) {
    for (const int degree : kDegrees)
      best = std::min(best, {mean_loss(trials, nodes, degree), nodes, degree});
  }
  const auto [loss, nodes, degree] = best;
  fmt::print("\nSmall up to {} nodes and dense from degree {} lose {:.2f}%.\n", nodes, degree,
             100 * loss);
  fmt::print("The thresholds in use lose {:.2f}%.\n",
             100 * mean_loss(trials, pqqa::tuning::kLargeSetGraph, pqqa::tuning::kDenseDegree));
}
