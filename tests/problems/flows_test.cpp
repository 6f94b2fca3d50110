#include <doctest/doctest.h>

#include <limits>

#include "../small_problems.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/multilevel/balanced_cut.hpp"
#include "pqqa/problems/multilevel/flow_borders.hpp"

namespace pqqa::testing {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

Graph uneven_network(Node nodes, Random random) {
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (Node from = 0; from < nodes; ++from) {
    weights.push_back(1 + random.below(3));
    for (Node to = 0; to < from; ++to) {
      if (to == from - 1 || random.uniform() < 0.25)
        edges.push_back({from, to, 0.1 + random.uniform()});
    }
  }
  return {nodes, edges, weights};
}

double heaviest_side(const Graph& graph, const Labels& sides) {
  return std::ranges::max(part_loads(graph, 2, sides));
}

Labels lightest_cut(const Graph& graph, double capacity) {
  Labels best;
  for_each_labelling(binary(graph.nodes()), [&](const Labels& sides) {
    if (sides[graph.nodes() - 2] == 0 && sides.back() == 1 &&
        heaviest_side(graph, sides) <= capacity &&
        (best.empty() || cut_weight(graph, sides) < cut_weight(graph, best)))
      best = sides;
  });
  return best;
}

TEST_CASE("a balanced cut is the minimum where there is room, and keeps its bounds where not") {
  Control control{Options()};
  int tight_optima = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Graph graph = uneven_network(10, Random(seed));
    const double capacity = 0.6 * total_node_weight(graph);
    const Labels best = lightest_cut(graph, capacity);
    const std::vector<double> leaning(best.begin(), best.end());
    Effort effort(seed, 1e9, control);
    const double least = cut_weight(graph, lightest_cut(graph, kNoLimit));
    const Labels loose = balanced_cut(graph, leaning, kNoLimit, least, effort).value_or(Labels(10));
    CHECK(cut_weight(graph, loose) == doctest::Approx(least));
    CHECK_FALSE(balanced_cut(graph, leaning, kNoLimit, least - 1e-3, effort));

    const std::optional<Labels> tight = balanced_cut(graph, leaning, capacity, kNoLimit, effort);
    if (!tight) continue;
    CHECK(heaviest_side(graph, *tight) <= capacity);
    CHECK((*tight)[8] == 0);
    CHECK((*tight)[9] == 1);
    tight_optima += cut_weight(graph, *tight) <= cut_weight(graph, best) + 1e-9 ? 1 : 0;
  }
  // With a tight capacity it is a heuristic, which ends at the optimum about half of the time.
  CHECK(tight_optima > 20);
}

TEST_CASE("flows straighten the slanted borders of a grid") {
  constexpr Node kRows = 12;
  constexpr Node kColumns = 150;
  std::vector<Edge> edges;
  Labels labels;
  for (Node node = 0; node < kRows * kColumns; ++node) {
    if (node % kColumns > 0) edges.push_back({node - 1, node});
    if (node >= kColumns) edges.push_back({node - kColumns, node});
    labels.push_back(std::clamp((node % kColumns + node / kColumns / 2 - 3) / 50, 0, 2));
  }
  const Graph grid(kRows * kColumns, edges);
  const Partition problem(grid, 3);
  REQUIRE(problem.score(labels).objective > 2 * kRows);
  const Options options;
  Control control(options);
  Attempt attempt(options, control, {&labels}, 1, 1);
  flow_borders({grid, 3, 618}, labels, attempt, 1e9);
  CHECK(problem.score(labels).objective == 2 * kRows);
  CHECK(problem.score(labels).feasible);
}

TEST_CASE("flows never raise a cut, overload a part or empty one") {
  const Options options;
  Control control(options);
  int gains = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    const Graph graph = uneven_network(60, Random(seed));
    Random random(seed);
    Labels labels = random_labels(categorical(60, 4), random);
    const double capacity = std::ranges::max(part_loads(graph, 4, labels));
    const double before = cut_weight(graph, labels);
    Attempt attempt(options, control, {&labels}, 1, seed);
    flow_borders({graph, 4, capacity}, labels, attempt, 1e9);
    CHECK(cut_weight(graph, labels) <= before + 1e-9);
    CHECK(Assignment(graph, 4, capacity, labels).is_feasible());
    gains += cut_weight(graph, labels) < before - 1e-9 ? 1 : 0;
  }
  CHECK(gains > 10);
}

}  // namespace
}  // namespace pqqa::testing
