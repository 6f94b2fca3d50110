#include <doctest/doctest.h>

#include <cmath>

#include "../small_problems.hpp"
#include "pqqa/core/effort.hpp"
#include "pqqa/core/search.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/fewest_colors.hpp"
#include "pqqa/problems/generators/generate.hpp"

namespace pqqa {
namespace {

using testing::brute_force;
using testing::random_graph;
using testing::Weights;

Options serial(std::optional<std::int64_t> steps = std::nullopt) {
  Options options;
  options.threads = 1;
  options.steps = steps;
  return options;
}

Graph grid(Node rows, Node columns) {
  std::vector<Edge> edges;
  for (Node node = 0; node < rows * columns; ++node) {
    if (node % columns > 0) edges.push_back({node, node - 1});
    if (node >= columns) edges.push_back({node, node - columns});
  }
  return {rows * columns, edges};
}

}  // namespace

TEST_CASE("default settings reach the brute-force optimum") {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    for (const testing::Named& named : testing::all_problems(10, seed)) {
      CAPTURE(named.name);
      CAPTURE(seed);
      const Score optimum = brute_force(*named.problem);
      const Summary summary = search(*named.problem, serial());
      CHECK(summary.objective == doctest::Approx(optimum.objective));
      CHECK(summary.feasible == optimum.feasible);
    }
  }
}

TEST_CASE("the annealer alone reaches it too, on both engines") {
  for (const testing::Named& named : testing::all_problems(10, 3)) {
    for (const Engine engine : {Engine::fused, Engine::autograd}) {
      CAPTURE(named.name);
      CAPTURE(engine);
      Options options = serial(engine == Engine::fused ? 4000 : 1600);
      options.engine = engine;
      options.polish = options.reduce = false;
      // Autograd would take a minute over the many small anneals; see the next test.
      if (engine == Engine::autograd && named.problem->decomposes(options)) continue;
      const Summary summary = search(*named.problem, options);
      CHECK(summary.objective == doctest::Approx(brute_force(*named.problem).objective));
      CHECK(summary.objective_before_polish == summary.objective);
    }
  }
}

TEST_CASE("autograd anneals the parts of a decomposition too") {
  const Graph barbell(8, {{0, 2},
                          {0, 4},
                          {0, 6},
                          {2, 4},
                          {2, 6},
                          {4, 6},
                          {1, 3},
                          {1, 5},
                          {3, 5},
                          {5, 7},
                          {3, 7},
                          {0, 1}});
  const Options options{.engine = Engine::autograd, .steps = 800, .replicas = 2, .polish = false};
  CHECK(search(Partition(barbell, 2), options).objective == 1);
}

TEST_CASE("reductions keep the optimum, and bounds never cut it off") {
  Control control{Options()};
  int reductions = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    for (const testing::Named& named : testing::all_problems(11, seed, 0.12 + 0.08 * (seed % 5))) {
      const Problem& problem = *named.problem;
      if (!problem.domain().is_binary() && (seed >= 5 || named.name != "coloring")) continue;
      CAPTURE(named.name);
      CAPTURE(seed);
      const double optimum = brute_force(problem).objective;
      CHECK((*problem.bound() - optimum) * (problem.maximizes() ? 1 : -1) >= -1e-9);
      const auto reduction = problem.reduce(control);
      if (!reduction) continue;
      ++reductions;
      const Problem& kernel = *reduction->kernel;
      CHECK(brute_force(kernel).objective + reduction->offset == doctest::Approx(optimum));
      Random random(seed);
      Labels labels = random_labels(kernel.domain(), random);
      kernel.repair(labels);
      const Score lifted = problem.score(reduction->lift(labels));
      CHECK(lifted.objective ==
            doctest::Approx(kernel.score(labels).objective + reduction->offset));
      CHECK(lifted.feasible == kernel.score(labels).feasible);
    }
  }
  CHECK(reductions > 200);
}

TEST_CASE("a repair makes any labels feasible, and a polish then improves them") {
  Control control{Options()};
  Random random(1);
  for (const testing::Named& named : testing::all_problems(120, 1, 0.1)) {
    CAPTURE(named.name);
    const Problem& problem = *named.problem;
    const double sign = problem.maximizes() ? 1 : -1;
    double total_gain = 0;
    for (int trial = 0; trial < 10; ++trial) {
      Labels labels = trial == 0 ? Labels(120, 1) : random_labels(problem.domain(), random);
      problem.repair(labels);
      const Score repaired = problem.score(labels);
      Effort effort(trial, 1e5, control);
      problem.polish(labels, effort);
      const Score polished = problem.score(labels);
      if (named.name != "coloring") CHECK((repaired.feasible && polished.feasible));
      CHECK(sign * (polished.objective - repaired.objective) >= 0);
      total_gain += sign * (polished.objective - repaired.objective);
    }
    const bool polished_elsewhere =
        named.name == "sparse clique" || named.name == "weighted clique";
    CHECK((total_gain > 0) != polished_elsewhere);
  }
}

TEST_CASE("the imbalance bound is met whenever it can be") {
  int solvable = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    std::vector<double> weights(8);
    for (double& weight : weights) weight = 1 + random.below(12);
    const Partition problem(Graph(*grid(2, 4).adjacency(), {}, weights),
                            2 + static_cast<int>(seed % 2), 0);
    Labels labels = random_labels(problem.domain(), random);
    problem.repair(labels);
    const bool possible = brute_force(problem).feasible;
    CAPTURE(seed);
    CHECK(problem.score(labels).feasible == possible);
    solvable += possible ? 1 : 0;
  }
  CHECK(solvable > 100);
}

TEST_CASE("multiplying all weights by 0.001 or 1000 does not change the quality") {
  const auto quality = [](double factor) {
    const Options options = serial(5000);
    return std::vector{
        search(MaxCut(random_graph(80, 0.1, Weights::edges, 1, factor)), options).objective /
            factor,
        search(MaxIndependentSet(random_graph(80, 0.2, Weights::nodes, 1, factor)), options)
                .objective /
            factor,
        search(MaxClique(random_graph(80, 0.6, Weights::nodes, 1, factor)), options).objective /
            factor,
        search(Partition(random_graph(50, 0.1, Weights::both, 1, factor), 2), options).objective /
            factor};
  };
  const std::vector<double> expected = quality(1);
  for (const double factor : {1e-3, 1e3}) {
    const std::vector<double> scaled = quality(factor);
    for (std::size_t i = 0; i < expected.size(); ++i)
      CHECK(scaled[i] == doctest::Approx(expected[i]));
  }
}

TEST_CASE("larger instances with known optima") {
  CHECK(search(Partition(grid(20, 60), 2), serial(3000)).objective == 20);
  CHECK(search(Partition(grid(12, 96), 4, 0), serial(3000)).objective == 36);
  CHECK(search(MaxIndependentSet(model_rb(20, 11, 0.25, 2.78)), serial()).objective == 20);
  CHECK(search(FewestColors(queen(7, 7)), serial()).objective == 7);
  CHECK(search(FewestColors(mycielski(4)), serial(2000)).objective == 5);

  // A clique hidden among nodes of higher degree, in a sparse graph.
  std::vector<Edge> edges;
  random_regular(2000, 30).for_each_edge([&](Node from, Node to, double) {
    edges.push_back({from, to});
  });
  for (Node i = 0; i < 7; ++i) {
    for (Node j = 0; j < i; ++j) edges.push_back({i * 250, j * 250});
  }
  CHECK(search(MaxClique(Graph(2000, edges)), serial(2000)).objective == 7);
}

TEST_CASE("a dense graph's nodes do not all swing in unison") {
  // The best cut of G(n, 1/2) is near m / 2 + 0.19 n^1.5; a greedy one gets 0.13.
  const Graph graph = erdos_renyi(600, 0.5);
  Options options = serial(2000);
  options.polish = false;
  options.replicas = 1;
  CHECK(search(MaxCut(graph), options).objective >
        graph.edges() / 2.0 + 0.175 * std::pow(600, 1.5));
}

}  // namespace pqqa
