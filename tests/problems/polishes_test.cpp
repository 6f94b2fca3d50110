// The local searches of the problems that are not graphs, without an annealer before them.

#include <doctest/doctest.h>

#include <limits>

#include "pqqa/core/effort.hpp"
#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/tours/distances.hpp"
#include "pqqa/problems/tours/near_cities.hpp"

namespace pqqa {
namespace {

Labels polished(const Problem& problem, Labels labels, double work, std::uint64_t seed = 1) {
  Control control{Options()};
  Effort effort(seed, work, control);
  problem.polish(labels, effort);
  problem.domain().check(labels);
  return labels;
}

/// By Held and Karp's recursion over the sets of cities visited.
double shortest_round_trip(const SquareMatrix& distance) {
  const int size = distance.size;
  std::vector shortest(1 << size, std::vector(size, std::numeric_limits<double>::infinity()));
  shortest[0][0] = 0;
  for (int visited = 0; visited < 1 << size; ++visited) {
    for (int from = 0; from < size; ++from) {
      for (int to = 0; to < size; ++to) {
        if ((visited >> to & 1) != 0) continue;
        double& best = shortest[visited | 1 << to][to];
        best = std::min(best, shortest[visited][from] + distance(from, to));
      }
    }
  }
  return shortest.back()[0];
}

/// The most profit, by the table over capacities.
double best_load(const std::vector<int>& profits, const std::vector<int>& weights, int capacity) {
  std::vector<int> best(capacity + 1);
  for (std::size_t item = 0; item < profits.size(); ++item) {
    for (int room = capacity; room >= weights[item]; --room) {
      best[room] = std::max(best[room], best[room - weights[item]] + profits[item]);
    }
  }
  return best.back();
}

}  // namespace

TEST_CASE("the tour search finds the shortest round trip, symmetric or not") {
  for (std::uint64_t seed = 0; seed < 44; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto size = static_cast<Node>(2 + seed / 4);
    Cities cities{size, std::vector<double>(size * size)};
    for (Node from = 0; from < size; ++from) {
      for (Node to = 0; to < from; ++to) {
        const double there = cities.distances[from * size + to] = random.below(100);
        cities.distances[to * size + from] = seed % 2 == 0 ? there : random.below(100);
      }
    }
    const TravellingSalesman problem(cities);
    CHECK(problem.score(polished(problem, random.permutation(size), 1e6)).objective ==
          shortest_round_trip({cities.distances, size}));
  }
}

TEST_CASE("without a table, the nearest cities are those that a table gives") {
  Random random(1);
  for (const Cities::Metric metric : {Cities::Metric::exact, Cities::Metric::globe}) {
    Cities places{.count = 300, .metric = metric};
    for (Node city = 0; city < places.count; ++city) {
      places.places.push_back({180 * random.uniform() - 90, 360 * random.uniform() - 180});
    }
    Cities table{places.count};
    for (Node at = 0; at < 300 * 300; ++at)
      table.distances.push_back(Distances(places)(at / 300, at % 300));
    CHECK(near_cities(places, 5) == near_cities(table, 5));
    CHECK(nearest_neighbor_tour(places) == nearest_neighbor_tour(table));
  }
}

TEST_CASE("ten thousand cities on a lattice get a tour near the known optimum") {
  constexpr Node kSide = 100;
  std::string text = "DIMENSION: 10000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
  Node city = 0;
  for (const Node spot : Random(1).permutation(kSide * kSide)) {
    text += std::to_string(++city) + ' ' + std::to_string(spot / kSide * 100) + ' ' +
            std::to_string(spot % kSide * 100) + '\n';
  }
  const Cities cities = read_tsplib({text, "t"}).contents;
  CHECK(cities.distances.empty());
  const TravellingSalesman problem(cities);
  const double length = problem.score(polished(problem, problem.first_solution(), 1e8)).objective;
  CHECK(length >= 100 * kSide * kSide);
  CHECK(length < 101 * kSide * kSide);
}

TEST_CASE("a large assignment's search stops when told, and keeps what it has gained") {
  constexpr Node kSize = 200;
  Random random(1);
  QapMatrices matrices{kSize};
  for (Node at = 0; at < kSize * kSize; ++at) {
    matrices.flows.push_back(random.below(10));
    matrices.distances.push_back(random.below(10));
  }
  const QuadraticAssignment problem(matrices);
  const Labels start = random.permutation(kSize);
  Control control{Options()};
  control.stop(StopReason::time_limit);
  Effort effort(1, 1e18, control);
  Labels labels = start;
  problem.polish(labels, effort);
  CHECK(problem.score(labels).objective < problem.score(start).objective);
  // It has got no further than its first look at the clock.
  CHECK(std::equal(labels.begin() + kSize / 10, labels.end(), start.begin() + kSize / 10));
}

TEST_CASE("a knapsack as a QUBO with slack variables reaches its optimum") {
  constexpr double kPenalty = 1e6;
  constexpr int kCapacity = 63;
  for (const int items : {12, 14, 20, 26}) {
    CAPTURE(items);
    Random random(items);
    std::vector<int> profits;
    std::vector<int> weights;
    for (int item = 0; item < items; ++item) {
      profits.push_back(10 + random.below(90));
      weights.push_back(3 + random.below(15));
    }
    const double optimum = best_load(profits, weights, kCapacity);
    for (int slack = 1; slack < kCapacity; slack *= 2) {
      profits.push_back(0);
      weights.push_back(slack);
    }
    // The penalty times (load - capacity)², less the profit.
    std::vector<Edge> pairs;
    std::vector<double> linear;
    for (Node i = 0; i < std::ssize(weights); ++i) {
      linear.push_back(kPenalty * weights[i] * (weights[i] - 2 * kCapacity) - profits[i]);
      for (Node j = 0; j < i; ++j) pairs.push_back({i, j, 2 * kPenalty * weights[i] * weights[j]});
    }
    const Qubo problem({Graph(items + 6, pairs), linear, false, kPenalty * kCapacity * kCapacity});
    Labels labels(items + 6);
    for (int round = 0; round < (items > 14 ? 8 : 1); ++round)
      labels = polished(problem, labels, 0, round);
    CHECK(problem.score(labels).objective == -optimum);
  }
}

TEST_CASE("the clause search tells apart weights that are the same double") {
  const MaxSat problem(
      read_formula({"9007199254740993 1 0\n9007199254740992 -1 0\n", "f"}).contents);
  CHECK(polished(problem, {0}, 1e4) == Labels{1});
  CHECK(polished(problem, {1}, 1e4) == Labels{1});
}

}  // namespace pqqa
