#include "../torch_test.hpp"

#include "pqqa/core/batch.hpp"
#include "pqqa/core/solve.hpp"
#include "pqqa/optim/error.hpp"
#include "scratch_folder.hpp"

// What solve() makes of a user's lambdas, by brute force where it can be.

namespace pqqa::lambdas {
namespace {

using torch::Tensor;
using X = const Tensor&;

/// All rows of n digits below `base`.
Tensor all_rows(int n, int base) {
  const Tensor powers = torch::pow(base, torch::arange(n));
  return torch::arange(static_cast<std::int64_t>(std::pow(base, n)))
      .unsqueeze(1)
      .div(powers, "floor")
      .remainder(base);
}

double optimum_of(const Model& model, const Tensor& candidates) {
  Tensor energies = model.energy(candidates);
  for (const Constraint& constraint : model.constraints()) {
    Tensor values = constraint.function(Variables(candidates, model.domain()))
                        .reshape({candidates.size(0), -1});
    if (constraint.kind == Constraint::Kind::equal_to_zero) values = values.abs();
    energies = energies.masked_fill(values.amax(1) > 1e-5, INFINITY);
  }
  return energies.min().item<double>();
}

/// Jobs go to three machines of limited capacity.
Model assignment(int jobs, std::uint64_t seed) {
  torch::manual_seed(seed);
  const Tensor costs = torch::randint(10, 50, {jobs, 3}, torch::kFloat);
  const Tensor sizes = torch::randint(5, 25, {jobs, 3}, torch::kFloat);
  return {categorical(jobs, 3),
          [=](X x) {
            return (x * costs).sum({1, 2});
          },
          {at_most(
              "load", [=](X x) { return (x * sizes).sum(1); }, sizes.sum(0) * 0.3)}};
}

Tensor cubic(X x) { return (x * x.roll(1, 1) * (2 * x.roll(3, 1) - 1)).sum(1); }

void check_note(const Result& result, Engine engine, const std::string& part) {
  CAPTURE(result.engine_note);
  CHECK(result.options.engine == engine);
  CHECK(result.engine_note.find(part) != std::string::npos);
}

}  // namespace

TEST_CASE("models of many kinds reach the optimum of a full enumeration") {
  const Tensor bits = all_rows(14, 2).to(torch::kFloat);
  const Tensor thirds = torch::one_hot(all_rows(9, 3)).to(torch::kFloat);
  const Tensor digits = all_rows(6, 6);
  const Tensor orders =
      torch::one_hot(digits.index({std::get<0>(digits.sort(1)).eq(torch::arange(6)).all(1)}))
          .to(torch::kFloat);
  for (const std::uint64_t seed : {1, 2}) {
    torch::manual_seed(seed);
    const Tensor q = torch::randn({14, 14});
    const Tensor w = torch::rand({14, 3});
    const Tensor t = torch::rand({6}) + 0.2;
    const std::vector<std::pair<Model, Tensor>> cases{
        {{binary(14),
          [&](X x) { return (x.mm(q) * x).sum(1); },
          {equal_to(
              "five", [](X x) { return x.sum(1); }, 5)}},
         bits},
        {{binary(14),
          [&](X x) { return x.mv(q[0].abs()); },
          {at_least(
              "cover", [&](X x) { return x.mm(w); }, 3)}},
         bits},
        {{spins(14), [&](X s) { return s.mm(q).tanh().sum(1); }}, 2 * bits - 1},
        {assignment(9, seed), thirds},
        {{categorical(9, 3), [&](X x) { return (x * w.slice(0, 0, 9)).sum(1).amax(1); }}, thirds},
        {{permutation(6),
          [&](X x) { return (x.matmul(t).cumsum(1) - x.matmul(t.flip(0) * 2)).relu().sum(1); }},
         orders},
        {{integers(6, 0, 5),
          [&](X x) { return (x.mm(q.slice(0, 0, 6)) - 3).abs().sum(1); },
          {at_most(
              "budget", [&](X x) { return x.mv(t); }, 4)}},
         digits.to(torch::kFloat)},
    };
    for (std::size_t index = 0; index < cases.size(); ++index) {
      CAPTURE(index);
      const auto& [model, candidates] = cases[index];
      const Result result = solve(model, {.seed = seed, .steps = 300});
      check_note(result, Engine::compiled, "formula");
      CHECK(result.feasible);
      CHECK(result.energy == doctest::Approx(optimum_of(model, candidates)).epsilon(1e-5));
    }
  }
}

TEST_CASE("the reals of a mixed model are solved for the chosen switches") {
  torch::manual_seed(4);
  const Tensor features = torch::randn({8, 30});
  const Tensor truth = torch::tensor({0.F, 0.7F, 0.F, 0.F, -0.4F, 0.F, 0.F, 0.F});
  const Result result = solve(blocks({{"used", binary(8)}, {"size", reals(8, -1, 1)}}),
                              [&](const Variables& x) {
                                return (x["used"] * x["size"] - truth).mm(features).square().sum(1);
                              },
                              {at_most(
                                  "two", [](const Variables& x) { return x["used"].sum(1); }, 2)});
  CHECK((result["used"] * result["size"]).allclose(truth, 0, 1e-3));
}

TEST_CASE("a quadratic energy and an independent set go to the fused engine") {
  const Result cut = solve(spins(12), [](X s) { return (s * s.roll(1, 1)).sum(1); });
  check_note(cut, Engine::fused, "quadratic");
  CHECK(cut.energy == -12);

  const Result set = solve(binary(13), maximize([](X x) { return x.sum(1); }),
                           {at_most(
                               "edge", [](X x) { return x + x.roll(1, 1); }, 1)});
  check_note(set, Engine::fused, "independent set");
  CHECK(set.feasible);
  CHECK(set.objective == 6);
  CHECK(set.energy == -6);
}

TEST_CASE("an energy that cannot be recorded runs on autograd, and the note says why") {
  const auto check = [](const Energy& energy, const std::string& cause) {
    const Result result = solve(binary(6), energy, {.steps = 200});
    check_note(result, Engine::autograd, cause);
    CHECK(result.solution.sum().item<double>() == 0);
    CHECK_THROWS_AS(solve(binary(6), energy, {.engine = Engine::compiled}), OptionError);
  };
  check([](X x) { return x.sum().item<double>() > 1e9 ? -x.sum(1) : x.sum(1); }, "branches");
  check([](X x) { return x.sum(1) + 0 * torch::rand({x.size(0)}); }, "random");
  check([](X x) { return (x + 2).lgamma().sum(1); }, "lgamma");
  check([](X x) { return x.sum(1) + x.gather(1, x.argmax(1, true)).sum(1); }, "cannot be recorded");
}

TEST_CASE("a branch that the recorder cannot see is caught at a found solution") {
  // Random solutions never have so few ones, and the recording's optimum does.
  const auto sly = [](X x) {
    const Tensor plain = x.detach().contiguous();
    const float* cells = plain.data_ptr<float>();
    std::vector<float> fines;
    for (std::int64_t row = 0; row < x.size(0); ++row)
      fines.push_back(std::accumulate(cells + 40 * row, cells + 40 * (row + 1), 0.F) < 2 ? 100 : 0);
    return (x + x * x.roll(1, 1) * x.roll(2, 1)).sum(1) + torch::tensor(fines);
  };
  const Result result = solve(binary(40), sly, {.steps = 500});
  check_note(result, Engine::autograd, "does not behave as it was recorded");
  CHECK(result.energy == doctest::Approx(sly(result.solution.unsqueeze(0)).item<double>()));
}

TEST_CASE("a formula too large for memory is not built") {
  const Tensor dense = torch::rand({2000, 2000});
  const Result result = solve(
      binary(2000),
      [&](X x) {
        return (x.unsqueeze(1) * torch::ones({40, 1})).tanh().matmul(dense).tanh().sum({1, 2});
      },
      {.steps = 1, .replicas = 1, .polish = false});
  check_note(result, Engine::autograd, "too large");
}

TEST_CASE("the compiled engine's answer depends on the seed, and not on the threads") {
  const Model model = assignment(90, 1);
  const auto run = [&](int threads, std::uint64_t seed) {
    return solve(model, {.threads = threads, .seed = seed, .steps = 40}).labels;
  };
  CHECK(run(1, 1) == run(3, 1));
  CHECK(run(1, 1) != run(1, 2));
}

TEST_CASE("a compiled run that is stopped and resumed ends as an unbroken one") {
  const testing::ScratchFolder folder;
  const std::string file = folder.path / "run.checkpoint";
  const Model model = assignment(150, 2);
  const Result whole = solve(model, {.seed = 3, .steps = 1200});
  for (const std::int64_t stop : {50, 400, 900}) {
    Options options{.seed = 3, .steps = 1200, .checkpoint = file};
    options.callbacks.emplace_back(
        [&](const Progress& now) { return now.step >= stop ? Action::stop : Action::proceed; });
    CHECK(solve(model, options).steps < whole.steps);
    const Result resumed = solve(model, {.seed = 3, .steps = 1200, .resume = file});
    CHECK(resumed.steps == whole.steps);
    CHECK(resumed.labels == whole.labels);
  }
}

TEST_CASE("the compiled engine gives several solutions, keeps an initial one, and takes batches") {
  const Model model = assignment(12, 3);
  const Result pool = solve(model, {.steps = 400, .solutions = 3, .min_distance = 2});
  REQUIRE(pool.solutions.size() == 3);
  for (const auto& [i, j] : {std::pair(0, 1), {0, 2}, {1, 2}})
    CHECK(pool.values_of(pool.solutions[i].labels)
              .ne(pool.values_of(pool.solutions[j].labels))
              .sum()
              .item<int>() >= 2);
  CHECK(solve(model, {.steps = 1, .initial = pool.labels}).energy <= pool.energy);

  const Tensor signs = torch::tensor({1.F, -1.F});
  const std::vector<Result> batch = solve_batch(2, binary(10), [&](X x) {
    return cubic(x.flatten(0, 1)).view({-1, 2}) * signs;
  });
  const Tensor energies = cubic(all_rows(10, 2).to(torch::kFloat));
  CHECK(batch[0].options.engine == Engine::compiled);
  CHECK(batch[0].energy == energies.min().item<double>());
  CHECK(batch[1].energy == -energies.max().item<double>());
}

TEST_CASE("with no feasible solution, the constraints in conflict are named") {
  const Expression head = [](X x) { return x.slice(1, 0, 6).sum(1); };
  for (const Engine engine : {Engine::compiled, Engine::autograd}) {
    const Result result = solve(binary(12), cubic,
                                {at_most(
                                     "easy", [](X x) { return x.slice(1, 6).sum(1); }, 5),
                                 at_least("many", head, 5), at_most("few", head, 2)},
                                {.engine = engine, .steps = 400});
    CHECK(!result.feasible);
    REQUIRE(!result.conflicts.empty());
    CHECK(result.conflicts.front().constraint != "easy");
    CHECK(result.conflicts.front().share > 0.3);
  }
}

TEST_CASE("a given weight is obeyed, even one too small to make its constraint hold") {
  const auto run = [](std::optional<double> weight, bool polish) {
    return solve(binary(60), [](X x) { return x.sum(1); },
                 {at_least(
                     "most", [](X x) { return x.sum(1); }, 55, weight)},
                 {.steps = 300, .polish = polish});
  };
  CHECK(run({}, true).energy == 55);
  CHECK(run(5, true).energy == 55);
  CHECK(run(5, false).feasible);
  CHECK(!run(0.01, false).feasible);
}

TEST_CASE("multipliers bring autograd to feasible solutions near the optimum") {
  const Model model = assignment(9, 5);
  const Result result = solve(model, {.engine = Engine::autograd, .steps = 1500});
  CHECK(result.rule == Rule::primal_dual);
  CHECK(result.feasible);
  CHECK(result.energy <=
        1.03 * optimum_of(model, torch::one_hot(all_rows(9, 3)).to(torch::kFloat)));

  const auto lines = [](X x) {
    const Tensor square = x.view({-1, 7, 7, 7});
    return torch::cat({square.sum(1), square.sum(2)}, 1);
  };
  const Result latin =
      solve(categorical(49, 7),
            [](X x) {
              return 0 * x.sum({1, 2});
            },
            {equal_to("once", lines, 1)}, {.engine = Engine::autograd, .steps = 3000});
  CHECK(lines(torch::one_hot(latin.solution, 7).unsqueeze(0)).eq(1).all().item<bool>());
}

}  // namespace pqqa::lambdas
