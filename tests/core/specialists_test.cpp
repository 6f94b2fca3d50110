#include <doctest/doctest.h>

#include "../small_problems.hpp"
#include "pqqa/core/run/contest.hpp"
#include "pqqa/core/search.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/specialists/elimination.hpp"
#include "pqqa/core/specialists/recombine.hpp"
#include "pqqa/core/specialists/sets.hpp"
#include "pqqa/problems/colors/searches.hpp"
#include "pqqa/problems/generators/generate.hpp"
#include "pqqa/problems/graph/derive.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/qubo.hpp"
#include "pqqa/problems/sets/branch_clique.hpp"

namespace pqqa::testing {
namespace {

struct WithEffort {
  Effort effort_of(double work) { return {++seed, work, control}; }

  Control control{Options()};
  std::uint64_t seed = 0;
};

Graph shuffled(const Graph& graph, Random random) {
  const std::vector<Node> names = random.permutation(graph.nodes());
  std::vector<Edge> edges;
  graph.for_each_edge([&](Node from, Node to, double /*weight*/) {
    edges.push_back({names[from], names[to]});
  });
  return {graph.nodes(), edges};
}

/// Random edges, each between two of so many planted groups, or each within one.
Graph planted_groups(Node nodes, int groups, double across, double within) {
  Random random(1);
  std::vector<Edge> edges;
  for (Node from = 0; from < nodes; ++from) {
    for (Node to = 0; to < from; ++to) {
      if (random.uniform() < (from % groups == to % groups ? within : across))
        edges.push_back({from, to});
    }
  }
  return {nodes, edges};
}

TEST_CASE_FIXTURE(WithEffort, "elimination is exact within its width, and never harms beyond it") {
  for (int trial = 0; trial < 30; ++trial) {
    Random random(trial);
    const Graph graph = random_graph(10, 0.15 + 0.02 * trial, Weights::edges, trial);
    FlipCosts costs{*graph.adjacency(), graph.arc_weights()};
    for (Node node = 0; node < graph.nodes(); ++node) costs.alone.push_back(random.uniform() - 0.7);
    const auto cost_of = [&](const Labels& flips) {
      return std::inner_product(flips.begin(), flips.end(), costs.alone.begin(),
                                cut_weight(graph, flips));
    };
    double least = 0;
    for_each_labelling(binary(10),
                       [&](const Labels& flips) { least = std::min(least, cost_of(flips)); });
    Effort effort = effort_of(0);
    CHECK(cost_of(cheapest_flips(costs, 9, effort)) == doctest::Approx(least));
    CHECK(cost_of(cheapest_flips(costs, 2, effort)) <= 0);
  }
}

TEST_CASE_FIXTURE(WithEffort, "a recombination is as good as each parent, and often better") {
  int gains = 0;
  for (int trial = 0; trial < 20; ++trial) {
    Random random(trial);
    QuboTerms terms{random_graph(40, 0.07, Weights::edges, trial)};
    for (int i = 0; i < 40; ++i) terms.linear.push_back(random.uniform() - 1);
    const Qubo problem(terms);
    const std::vector<Labels> parents = random_rows(problem.domain(), 3, random);
    Labels child = parents[0];
    Effort effort = effort_of(0);
    recombine(*problem.structure(), child, std::array{&parents[1], &parents[2]}, effort);
    double best = problem.score(parents[0]).objective;
    for (const Labels& parent : parents) best = std::min(best, problem.score(parent).objective);
    CHECK(problem.score(child).objective <= best + 1e-9);
    gains += problem.score(child).objective < best - 1e-9 ? 1 : 0;
  }
  CHECK(gains > 15);
}

TEST_CASE_FIXTURE(WithEffort,
                  "a chain whose weights span nine orders is cut at every positive edge") {
  Random random(1);
  const Labels planted = random_labels(binary(300), random);
  std::vector<Edge> edges;
  double optimum = 0;
  for (Node node = 0; node < 300; ++node) {
    for (const Node other : {(node + 1) % 300, (node + 2) % 300}) {
      const double size = std::floor(std::pow(1e9, random.uniform()));
      edges.push_back({node, other, planted[node] != planted[other] ? size : -size});
      optimum += std::max(edges.back().weight, 0.0);
    }
  }
  const MaxCut problem(Graph(300, edges));
  Labels sides(300);
  Effort effort = effort_of(0);
  recombine(*problem.structure(), sides, {}, effort);
  CHECK(problem.score(sides).objective == optimum);
}

TEST_CASE_FIXTURE(WithEffort, "the searches for sets and cliques reach the brute-force optimum") {
  for (int trial = 0; trial < 16; ++trial) {
    const Graph graph =
        random_graph(14, 0.3, trial % 2 == 0 ? Weights::none : Weights::nodes, trial);
    const MaxIndependentSet problem(graph);
    const double optimum = brute_force(problem).objective;
    Effort effort = effort_of(1e5);
    Labels weighted(graph.nodes());
    search_by_edge_weights(*graph.adjacency(), graph.node_weights(), weighted, effort);
    effort = effort_of(1e5);
    const Labels penalized =
        search_by_node_penalties(*graph.adjacency(), graph.node_weights(), effort);
    effort = effort_of(1e7);
    const Graph apart = complement(graph);
    const BranchedClique branched = branch_clique(apart, 0, effort);
    CHECK(branched.is_complete);
    CHECK_FALSE(branch_clique(apart, optimum, effort).members);
    for (const Labels& members : {weighted, penalized, branched.members.value()}) {
      CHECK(problem.score(members).feasible);
      CHECK(problem.score(members).objective == optimum);
    }
    effort = effort_of(1);
    CHECK_FALSE(branch_clique(apart, 0, effort).is_complete);
  }
}

TEST_CASE_FIXTURE(WithEffort, "the cliques of Model RB are found in any order, and each is met") {
  const Graph graph = shuffled(generate("rb:n=24"), Random(1));
  const auto cliques = cover_by_cliques(*graph.adjacency(), 1e8);
  REQUIRE(cliques.size() == 24);
  Effort effort = effort_of(3e8);
  const Labels members = search_by_cliques(*graph.adjacency(), cliques, effort);
  CHECK(edges_inside(graph, members) == 0);
  CHECK(member_weight(graph, members) == 24);
  CHECK(cover_by_cliques(*graph.adjacency(), 100).empty());
}

TEST_CASE("a sparse graph's largest clique is proven, where no colouring bounds it") {
  const Summary summary = search(MaxClique(generate("mycielski:k=6")), {.threads = 1});
  CHECK(summary.objective == 2);
  CHECK(summary.stop_reason == StopReason::optimal);
}

TEST_CASE("a QUBO that is an independent set is searched as one") {
  std::vector<Edge> penalties;
  const Graph graph = generate("rb:n=20");
  graph.for_each_edge([&](Node from, Node to, double /*weight*/) {
    penalties.push_back({from, to, 1000});
  });
  const Qubo problem({Graph(graph.nodes(), penalties), std::vector(graph.nodes(), -3.0)});
  const Summary summary = search(problem, {.threads = 1, .steps = 50'000, .replicas = 1});
  CHECK(summary.engine_note == "the QUBO is an independent set");
  CHECK(summary.objective == -60);
}

TEST_CASE_FIXTURE(WithEffort, "each search for colours finds a planted colouring") {
  const Graph graph = planted_groups(120, 8, 0.6, 0);
  const auto from_random = [&](const auto& search) {
    Effort effort = effort_of(2e8);
    Labels labels = random_labels(categorical(graph.nodes(), 8), effort.random());
    search(graph, 8, labels, effort);
    return count_conflicts(graph, labels);
  };
  CHECK(from_random(tabu_recolor) == 0);
  CHECK(from_random(recolor_by_edge_weights) == 0);
  CHECK(from_random(recolor_partially) == 0);
  CHECK(from_random(recolor_by_crossover) == 0);

  Effort effort = effort_of(1e6);
  Labels too_few(graph.nodes());
  const std::int64_t conflicts = tabu_recolor(graph, 5, too_few, effort);
  CHECK(conflicts > 0);
  CHECK(conflicts == count_conflicts(graph, too_few));
}

TEST_CASE_FIXTURE(WithEffort, "each specialist for partitions finds planted communities") {
  const Graph graph = planted_groups(600, 6, 0.004, 0.12);
  Labels planted(graph.nodes());
  for (Node node = 0; node < graph.nodes(); ++node) planted[node] = node % 6;
  const Partition problem(graph, 6);
  const Labels first = problem.first_solution();
  const Options options{.engine = Engine::fused};
  const std::vector<Specialist> specialists = problem.specialists({});
  REQUIRE_FALSE(specialists.empty());
  for (const Specialist& specialist : specialists) {
    Attempt attempt(options, control, {&first}, 400, 1);
    const Score score = problem.score(specialist.search(attempt, 2e7).polished);
    CHECK(score.feasible);
    CHECK(score.objective <= cut_weight(graph, planted));
  }
}

TEST_CASE("a contest favours whoever sets the records, and starves no one") {
  const std::vector<Specialist> specialists(2, {.longest_round = 0.01});
  for (const int winner : {0, 1, 2}) {
    Contest contest(specialists, 1, 1e4, /*is_timed=*/false);
    std::array<double, 3> spent{};
    for (Budget left{1e6, 1e9}; left.steps > 0;) {
      const Round own{.course = {.steps = std::min<std::int64_t>(1000, std::llround(left.steps))}};
      const Round round = contest.next(left, Random(contest.rounds())).value_or(own);
      contest.record(
          round, round.course.steps, 1e-3,
          round.method + 1 == winner ? Contest::Standing::ahead : Contest::Standing::behind);
      spent[round.method + 1] += static_cast<double>(round.course.steps);
      left.steps -= static_cast<double>(round.course.steps);
    }
    CHECK(spent[0] + spent[1] + spent[2] == 1e6);
    CHECK(spent[winner] > 6e5);
    CHECK(std::ranges::min(spent) > 5e4);
  }
}

}  // namespace
}  // namespace pqqa::testing
