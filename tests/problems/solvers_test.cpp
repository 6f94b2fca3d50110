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

struct Solved {
  std::string name;
  std::shared_ptr<const Problem> problem;
  double optimum = 0;
};

/// Small random graphs side by side, or with every edge between them, so that the optimum is the
/// sum of theirs by brute force.
template <typename BuiltIn, typename... Arguments>
Solved from_pieces(const std::string& name, int pieces, double density, Weights weights,
                   bool joined, Arguments... arguments) {
  constexpr Node kPiece = 9;
  std::vector<Edge> edges;
  std::vector<double> node_weights;
  double optimum = 0;
  for (Node first = 0; first < pieces * kPiece; first += kPiece) {
    const Graph piece = random_graph(kPiece, density, weights, first);
    optimum += brute_force(BuiltIn(piece, arguments...)).objective;
    piece.for_each_edge([&](Node from, Node to, double weight) {
      edges.push_back({first + from, first + to, weight});
    });
    for (Node node = 0; node < kPiece; ++node) {
      node_weights.push_back(piece.node_weight(node));
      for (Node other = 0; joined && other < first; ++other) edges.push_back({other, first + node});
    }
  }
  return {name,
          std::make_shared<BuiltIn>(Graph(pieces * kPiece, edges, node_weights), arguments...),
          optimum};
}

std::vector<Solved> solved_problems() {
  // A grid whose numbering gives nothing away.
  const std::vector<Node> shuffled = Random(1).permutation(6 * 24);
  std::vector<Edge> edges;
  grid(6, 24).for_each_edge([&](Node from, Node to, double /*weight*/) {
    edges.push_back({shuffled[from], shuffled[to]});
  });
  return {from_pieces<MaxIndependentSet>("mis", 20, 0.4, Weights::none, false),
          from_pieces<MaxIndependentSet>("weighted mis", 12, 0.4, Weights::nodes, false),
          from_pieces<MaxClique>("clique", 20, 0.6, Weights::none, true),
          from_pieces<MaxClique>("weighted clique", 12, 0.6, Weights::nodes, true),
          from_pieces<MaxCut>("maxcut", 8, 0.4, Weights::none, false),
          from_pieces<MaxCut>("weighted maxcut", 6, 0.4, Weights::edges, false),
          from_pieces<Coloring>("coloring", 6, 0.6, Weights::none, false, 3),
          {"partition", std::make_shared<Partition>(Graph(6 * 24, edges), 3, 0), 12}};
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

TEST_CASE("the annealer alone reaches optima that as many random tries miss, on both engines") {
  constexpr int kReplicas = 4;
  constexpr std::int64_t kSteps = 1600;
  for (const Solved& solved : solved_problems()) {
    CAPTURE(solved.name);
    const Problem& problem = *solved.problem;
    Random random(1);
    int lucky = 0;
    for (int trial = 0; trial < kReplicas * kSteps; ++trial) {
      Labels labels = random_labels(problem.domain(), random);
      problem.repair(labels);
      lucky += problem.score(labels).objective == doctest::Approx(solved.optimum) ? 1 : 0;
    }
    CHECK(lucky == 0);

    for (const Engine engine : {Engine::fused, Engine::autograd}) {
      CAPTURE(engine);
      Options options = serial(kSteps);
      options.engine = engine;
      options.replicas = kReplicas;
      // Merging would put the optimum together from the lucky pieces of many tries.
      options.polish = options.reduce = options.cooperate = false;
      // Autograd would take a minute over the many small anneals; see the next test.
      if (engine == Engine::autograd && problem.decomposes(options)) continue;
      const Summary summary = search(problem, options);
      CHECK(summary.objective == doctest::Approx(solved.optimum));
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

TEST_CASE("small partitions with uneven nodes reach the brute-force optimum") {
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int parts = 2 + static_cast<int>(seed % 3);
    const Graph shape = random_graph(12 - parts - random.below(2), 0.35,
                                     seed % 5 == 0 ? Weights::edges : Weights::both, seed);
    std::vector<double> weights(shape.nodes());
    for (double& weight : weights) weight = 1 + random.below(33);
    const Partition problem(Graph(*shape.adjacency(), shape.arc_weights(), weights), parts,
                            seed % 2 == 0 ? 0.03 : 0.2);
    const Score optimum = brute_force(problem);
    const Summary summary = search(problem, serial(400));
    CHECK(summary.feasible == optimum.feasible);
    if (optimum.feasible) CHECK(summary.objective == doctest::Approx(optimum.objective));
    feasible += optimum.feasible ? 1 : 0;
  }
  CHECK(feasible > 60);
}

TEST_CASE("a partition uses all its parts") {
  CHECK(!Partition(grid(1, 4), 3).score({0, 0, 1, 1}).feasible);
  // A path in k parts has k - 1 edges cut, though fewer parts would hold it.
  for (const auto& [nodes, parts, imbalance] :
       {std::tuple{12, 5, 0.03}, {30, 29, 0.03}, {90, 40, 0.03}, {400, 4, 3.0}}) {
    for (const Preset preset : {Preset::automatic, Preset::paper}) {
      const int length = nodes;  // clang 14 cannot capture a binding
      CAPTURE(length);
      Options options = serial(preset == Preset::paper ? 20 : 800);
      options.preset = preset;
      const Summary summary = search(Partition(grid(1, nodes), parts, imbalance), options);
      CHECK(std::ssize(std::set(summary.labels.begin(), summary.labels.end())) == parts);
      CHECK(summary.feasible);
      if (preset == Preset::automatic) CHECK(summary.objective == parts - 1);
    }
  }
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
