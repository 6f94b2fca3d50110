#include "../torch_test.hpp"

#include <future>

#include "../small_problems.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/batch.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

/// Every vector whose i-th entry is one of values[i], as rows. It owes nothing to the solver.
torch::Tensor all_rows(const std::vector<std::vector<float>>& values) {
  std::vector<torch::Tensor> axes;
  for (const auto& own : values) axes.push_back(torch::tensor(own));
  return torch::cartesian_prod(axes);
}

torch::Tensor all_rows(int count, const std::vector<float>& values) {
  return all_rows(std::vector(count, values));
}

Energy random_quadratic(int size, double scale = 1) {
  const torch::Tensor matrix = scale * torch::randn({size, size});
  const torch::Tensor linear = scale * torch::randn({size});
  return [=](const torch::Tensor& x) {
    return ((x.flatten(1).matmul(matrix) + linear) * x.flatten(1)).sum(1);
  };
}

torch::Tensor energies_of(const Energy& energy, const torch::Tensor& rows) {
  return energy({rows, binary(rows.size(1))});
}

/// Makes the calling test run twice.
Options either_engine() {
  Options options;
  SUBCASE("automatic") { options.engine = Engine::automatic; }
  SUBCASE("autograd") { options.engine = Engine::autograd; }
  return options;
}

double least(const torch::Tensor& energies) { return energies.min().item<double>(); }

}  // namespace

TEST_CASE("every domain of numbers reaches the brute-force optimum") {
  const Options options = either_engine();
  torch::manual_seed(11);
  const std::vector<float> wide = to_vector<float>(torch::arange(-10, 21));
  for (const auto& [domain, values] : {std::pair{spins(12), std::vector<float>{-1, 1}},
                                       {one_of(7, {-1.5, 0.25, 2}), {-1.5, 0.25, 2}},
                                       {integers(6, -2, 2), {-2, -1, 0, 1, 2}},
                                       {integers(3, -10, 20), wide}}) {
    const int size = domain.variables();
    CAPTURE(size);
    const torch::Tensor mixing = torch::randn({size, size + 2});
    const torch::Tensor goal = 2 * torch::randn({size + 2});
    const Energy energy = [&](const torch::Tensor& x) {
      return (x.matmul(mixing) - goal).square().sum(1);
    };
    const Result result = solve(domain, energy, options);
    CHECK(result.energy == doctest::Approx(least(energies_of(energy, all_rows(size, values)))));
    CHECK(result.energy ==
          doctest::Approx(least(energies_of(energy, result.solution.unsqueeze(0)))));
  }
}

TEST_CASE("a permutation reaches the brute-force optimum") {
  const Options options = either_engine();
  torch::manual_seed(12);
  const Energy energy = random_quadratic(36);
  const torch::Tensor all =
      torch::one_hot(all_rows(6, {0, 1, 2, 3, 4, 5}).to(torch::kLong)).to(torch::kFloat);
  const torch::Tensor valid = all.index({all.sum(1).eq(1).all(1)});
  const Result result = solve(permutation(6), energy, options);
  CHECK(result.energy == doctest::Approx(least(energies_of(energy, valid))));
  CHECK(std::get<0>(result.solution.sort()).equal(torch::arange(6)));
}

TEST_CASE("reals reach the projection onto their box and constraints") {
  const Options options = either_engine();
  const torch::Tensor goal = torch::tensor({0.3F, 2.F, -0.6F});
  const Energy distance = [&](const torch::Tensor& x) { return (x - goal).square().sum(1); };
  const auto sum_less = [](double limit) {
    return [limit](const torch::Tensor& x) { return x.sum(1) - limit; };
  };
  const auto check = [&](const std::vector<Constraint>& constraints,
                         const std::vector<float>& expected) {
    const Result result = solve(reals(3, -1, 1), distance, constraints, options);
    CHECK(result.feasible);
    CHECK((result.solution - torch::tensor(expected)).abs().max().item<double>() < 5e-3);
  };
  check({}, {0.3, 1, -0.6});
  check({at_most_zero("sum", sum_less(0.3))}, {0.1, 1, -0.8});
  check({equal_to_zero("sum", sum_less(1.5))}, {0.7, 1, -0.2});
}

TEST_CASE("named blocks reach the optimum of a mixed problem") {
  const Options options = either_engine();
  torch::manual_seed(13);
  const Energy discrete = random_quadratic(7);
  const torch::Tensor colour_costs = torch::randn({2, 3});
  const Domain domain = blocks({{"on", binary(4)},
                                {"level", integers(3, 0, 2)},
                                {"colour", categorical(2, 3)},
                                {"rest", reals(1, -20, 20)}});
  const Result result = solve(
      domain,
      [&](const Variables& x) {
        const torch::Tensor numbers = torch::cat({x["on"], x["level"]}, 1);
        return energies_of(discrete, numbers) + (x["colour"] * colour_costs).sum({1, 2}) +
               0.1 * (x["rest"].squeeze(1) - numbers.sum(1)).square();
      },
      options);
  const torch::Tensor rows =
      all_rows({{0, 1}, {0, 1}, {0, 1}, {0, 1}, {0, 1, 2}, {0, 1, 2}, {0, 1, 2}});
  const double expected =
      least(energies_of(discrete, rows)) + colour_costs.amin(1).sum().item<double>();
  CHECK(result.energy == doctest::Approx(expected).epsilon(1e-4));
  CHECK(result["colour"].equal(colour_costs.argmin(1)));
  CHECK_THROWS_AS(result["color"], InputError);
}

TEST_CASE("each kind of constraint reaches the brute-force optimum, at any scale") {
  const Options options = either_engine();
  const torch::Tensor rows = all_rows(13, {0, 1});
  for (const double scale : {1e-3, 1e3}) {
    torch::manual_seed(14);
    const Energy energy = random_quadratic(13, scale);
    const torch::Tensor weights = torch::randint(1, 9, {13, 2}).to(torch::kFloat);
    const Expression room = [&](const torch::Tensor& x) { return x.matmul(weights) - 17; };
    const Expression count = [](const torch::Tensor& x) { return x.sum(1) - 3; };
    const torch::Tensor fits = energies_of(room, rows).le(0).all(1);
    const torch::Tensor counts = energies_of(count, rows).eq(0);
    const auto check = [&](const std::vector<Constraint>& constraints,
                           const torch::Tensor& feasible) {
      const Result result = solve(binary(13), energy, constraints, options);
      CHECK(result.feasible);
      CHECK(result.energy / scale ==
            doctest::Approx(least(energies_of(energy, rows).index({feasible})) / scale));
    };
    check({at_most_zero("room", room)}, fits);
    check({equal_to_zero("count", count)}, counts);
    check({at_most_zero("room", room, 2 * scale), equal_to_zero("count", count)}, fits & counts);
  }
}

TEST_CASE("the annealer alone finds a planted bisection under an equality over all variables") {
  torch::manual_seed(21);
  const torch::Tensor side = torch::arange(200).remainder(2).to(torch::kFloat);
  const torch::Tensor chance = 0.01 + 0.1 * side.unsqueeze(0).eq(side.unsqueeze(1));
  const torch::Tensor upper = torch::rand({200, 200}).lt(chance).triu(1).to(torch::kFloat);
  const Energy cut = [links = upper + upper.t()](const torch::Tensor& x) {
    return (x.matmul(links) * (1 - x)).sum(1);
  };
  const Result result =
      solve(binary(200), cut,
            {equal_to_zero("half", [](const torch::Tensor& x) { return x.sum(1) - 100; })},
            {.steps = 1000, .polish = false});
  CHECK(result.feasible);
  CHECK(result.energy == least(energies_of(cut, side.unsqueeze(0))));
}

TEST_CASE("the annealer alone finds the tour of points on a circle") {
  torch::manual_seed(22);
  const torch::Tensor angles = torch::randperm(24).to(torch::kFloat) * (2 * M_PI / 24);
  const torch::Tensor chords = 2 * ((angles.unsqueeze(0) - angles.unsqueeze(1)) / 2).sin().abs();
  const Energy length = [&](const torch::Tensor& x) {
    return (x.matmul(chords) * x.roll(1, 1)).sum({1, 2});
  };
  CHECK(solve(permutation(24), length, {.polish = false}).energy ==
        doctest::Approx(48 * std::sin(M_PI / 24)));
}

TEST_CASE("an infeasible result lists each violation") {
  const Expression needs = [](const torch::Tensor& x) {
    return torch::tensor({2.F, 7.F}) - x.sum(1, true);
  };
  const Result result = solve(binary(4), [](const torch::Tensor& x) { return x.sum(1); },
                              {at_most_zero("needs", needs)}, {.steps = 300});
  CHECK(!result.feasible);
  REQUIRE(result.violations.size() == 1);
  CHECK(result.violations[0].constraint == "needs");
  CHECK(result.violations[0].index == 1);
  CHECK(result.violations[0].amount == 3);
}

TEST_CASE("a quadratic lambda converts to the fused engine, and any other is refused") {
  torch::manual_seed(15);
  const Options fused{.engine = Engine::fused};
  const Energy energy = random_quadratic(12);
  for (const auto& [domain, low] : {std::pair{binary(12), 0.F}, {spins(12), -1.F}}) {
    const Result result = solve(domain, energy, fused);
    CHECK(result.options.engine == Engine::fused);
    CHECK(result.energy == doctest::Approx(least(energies_of(energy, all_rows(12, {low, 1})))));
  }
  const Energy odd_ring = [](const torch::Tensor& x) { return (x * x.roll(1, 1)).sum({1, 2}); };
  CHECK(solve(categorical(9, 2), odd_ring, fused).energy == 1);
  const Energy cubic = [](const torch::Tensor& x) {
    return (x * x.roll(1, 1) * x.roll(2, 1)).sum(1);
  };
  CHECK_THROWS_AS(solve(binary(12), cubic, fused), OptionError);
}

TEST_CASE("concurrent solves leave each other and the caller's random state alone") {
  torch::manual_seed(16);
  const Energy energy = random_quadratic(60);
  const auto run = [&](int threads) {
    return solve(binary(60), energy, {.threads = threads, .steps = 150, .polish = false}).labels;
  };
  torch::manual_seed(17);
  const torch::Tensor expected = torch::rand({4});
  torch::manual_seed(17);
  const int threads = torch::get_num_threads();
  const Labels alone = run(1);
  auto first = std::async(std::launch::async, run, 1);
  auto second = std::async(std::launch::async, run, 1);
  CHECK(first.get() == alone);
  CHECK(second.get() == alone);
  CHECK(torch::rand({4}).equal(expected));
  CHECK(torch::get_num_threads() == threads);
}

TEST_CASE("a batch solves each instance, whatever its scale") {
  torch::manual_seed(18);
  const torch::Tensor matrices =
      torch::randn({5, 9, 9}) * torch::logspace(-2, 2, 5).view({5, 1, 1});
  const auto results = solve_batch(5, binary(9),
                                   [&](const torch::Tensor& x) {
                                     return torch::einsum("rbi,bij,rbj->rb", {x, matrices, x});
                                   },
                                   {.steps = 600});
  const torch::Tensor rows = all_rows(9, {0, 1});
  REQUIRE(results.size() == 5);
  for (int index = 0; index < 5; ++index) {
    CHECK(results[index].energy ==
          doctest::Approx(least((rows.matmul(matrices[index]) * rows).sum(1))));
  }

  std::vector<MaxIndependentSet> sets;
  for (const Node nodes : {6, 14, 11})
    sets.emplace_back(testing::random_graph(nodes, 0.3, testing::Weights::nodes, nodes));
  const auto found = solve_batch({&sets[0], &sets[1], &sets[2]});
  for (int index = 0; index < 3; ++index) {
    CHECK(found[index].feasible);
    CHECK(found[index].objective == testing::brute_force(sets[index]).objective);
  }
}

TEST_CASE("the best distinct solutions are the lowest of all") {
  torch::manual_seed(19);
  const Energy energy = random_quadratic(9);
  const auto lowest =
      to_vector<double>(std::get<0>(energies_of(energy, all_rows(9, {0, 1})).sort()));
  const Result result = solve(binary(9), energy, {.solutions = 5});
  REQUIRE(result.solutions.size() == 5);
  for (int rank = 0; rank < 5; ++rank)
    CHECK(result.solutions[rank].score.objective == doctest::Approx(lowest[rank]));

  const Result apart = solve(binary(9), energy, {.solutions = 3, .min_distance = 4});
  REQUIRE(apart.solutions.size() == 3);
  CHECK(apart.energy == doctest::Approx(lowest[0]));
  for (int rank = 0; rank < 3; ++rank) {
    const auto values = [&](int index) {
      return apart.values_of(apart.solutions[index % 3].labels);
    };
    CHECK(values(rank).ne(values(rank + 1)).sum().item<int>() >= 4);
  }
}

// The next two have far more states than a run can score, so only a search that works passes.

TEST_CASE("every domain of numbers reaches a planted optimum among 2⁶⁰ states or more") {
  Options options = either_engine();
  options.steps = 1500;
  torch::manual_seed(23);
  for (const auto& [domain, values] : {std::pair{binary(60), std::vector<float>{0, 1}},
                                       {spins(60), {-1, 1}},
                                       {one_of(40, {-1.5, 0.25, 2}), {-1.5, 0.25, 2}},
                                       {integers(30, -2, 2), {-2, -1, 0, 1, 2}}}) {
    const int size = domain.variables();
    const float lowest = values.front();
    CAPTURE(lowest);
    const torch::Tensor planted =
        torch::tensor(values).index({torch::randint(std::ssize(values), {size}, torch::kLong)});
    const torch::Tensor mixing = torch::randn({size, 3 * size});
    const Energy energy = [&](const torch::Tensor& x) {
      return (x - planted).matmul(mixing).square().sum(1);
    };
    CHECK(solve(domain, energy, options).solution.equal(planted));
  }
}

TEST_CASE("the Langevin update and the smooth maps find a planted cut and colouring") {
  const auto planted = [](int classes) {
    std::vector<Edge> edges;
    testing::random_graph(60, 0.4, testing::Weights::none, 20)
        .for_each_edge([&](Node from, Node to, double /*weight*/) {
          if (from % classes != to % classes) edges.push_back({from, to});
        });
    return Graph(60, edges);
  };
  for (const auto& [update, map] : {std::pair{Update::langevin, Map::clamp},
                                    {Update::adamw, Map::sigmoid},
                                    {Update::adamw, Map::softmax}}) {
    const Options options{
        .preset = Preset::paper, .steps = 300, .replicas = 30, .update = update, .map = map};
    CHECK(solve(MaxCut(planted(2)), options).objective == planted(2).edges());
    CHECK(solve(Coloring(planted(3), 3), options).objective == 0);
  }
}

}  // namespace pqqa
