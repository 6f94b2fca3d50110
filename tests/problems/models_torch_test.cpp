#include "../torch_test.hpp"

#include "../small_problems.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/search.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/problems/formats/read_models.hpp"

namespace pqqa {
namespace {

std::vector<double> whole_numbers(int count, int bound, Random& random) {
  std::vector<double> values(count);
  for (double& value : values) value = random.below(bound);
  return values;
}

std::vector<testing::Named> small_models(std::uint64_t seed) {
  Random random(seed);
  QuboTerms terms{testing::random_graph(11, 0.5, testing::Weights::edges, seed),
                  whole_numbers(11, 3, random)};
  QuboTerms ising = terms;
  ising.spins = true;
  Formula formula{10};
  for (int index = 0; index < 50; ++index) {
    Clause clause{.weight = 1.0 + random.below(9), .hard = index < 12};
    for (int length = clause.hard ? 3 : random.below(6); length > 0; --length) {
      clause.literals.push_back((1 + random.below(10)) * (2 * random.below(2) - 1));
    }
    formula.clauses.push_back(clause);
  }
  Cities cities{6, whole_numbers(36, 50, random)};
  Cities one_way = cities;
  for (int at = 0; at < 36; at += 7) one_way.distances[at] = 0;
  for (int at = 0; at < 36; ++at)
    cities.distances[at] = at % 7 == 0 ? 0 : cities.distances[at % 6 * 6 + at / 6];
  return {{"qubo", std::make_shared<Qubo>(terms)},
          {"ising, maximised", std::make_shared<Qubo>(ising, true)},
          {"maxsat", std::make_shared<MaxSat>(formula)},
          {"knapsack",
           std::make_shared<Knapsack>(KnapsackTable{
               whole_numbers(12, 40, random), whole_numbers(36, 20, random), {50, 40, 60}})},
          {"tsp", std::make_shared<TravellingSalesman>(cities)},
          {"asymmetric tsp", std::make_shared<TravellingSalesman>(one_way)},
          {"qap", std::make_shared<QuadraticAssignment>(
                      QapMatrices{6, whole_numbers(36, 9, random), whole_numbers(36, 9, random)})}};
}

}  // namespace

TEST_CASE("each model's tensor energy and constraints agree with its exact score") {
  Random random(1);
  for (const testing::Named& named : small_models(1)) {
    CAPTURE(named.name);
    const std::vector<Labels> rows = random_rows(named.problem->domain(), 50, random);
    const std::vector<Score> scores = tensor_scores(*named.problem, rows);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const Score exact = named.problem->score(rows[row]);
      CHECK(scores[row].feasible == exact.feasible);
      CHECK(scores[row].objective * (named.problem->maximizes() ? -1 : 1) ==
            doctest::Approx(exact.objective).epsilon(1e-4));
    }
  }
}

TEST_CASE(
    "each model reaches the brute-force optimum, by annealing alone and by the polish alone") {
  for (const testing::Named& named : small_models(2)) {
    CAPTURE(named.name);
    const double optimum = testing::brute_force(*named.problem).objective;
    CHECK(search(*named.problem, {.steps = 1000, .polish = false}).objective ==
          doctest::Approx(optimum));
    CHECK(search(*named.problem, {.steps = 0}).objective == doctest::Approx(optimum));
  }
}

}  // namespace pqqa
