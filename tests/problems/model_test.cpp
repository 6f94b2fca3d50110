#include "pqqa/problems/model.hpp"

#include <cmath>

#include "formats/reading.hpp"
#include "pqqa/core/control.hpp"
#include "pqqa/core/formula/squares.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/problems/formats/read_model.hpp"

namespace pqqa::testing {
namespace {

MathModel lp_model(const std::string& text) { return read_model({text, "m.lp"}).contents; }

Options few_steps(std::int64_t steps = 600) {
  return {.threads = 1, .steps = steps, .replicas = 2};
}

MathModel random_whole_model(bool has_products, Random& random) {
  constexpr int kVariables = 7;
  MathModel model{.constant = 3, .maximize = random.below(2) == 0};
  std::vector<double> planted;
  for (int i = 0; i < kVariables; ++i) {
    const double low = random.below(4) == 0 ? -1 : 0;
    model.variables.push_back({fmt::format("x{}", i), low, random.below(4) == 0 ? 2.0 : 1.0, true});
    planted.push_back(random.below(2));
  }
  const auto weight = [&] { return random.below(2) == 0 ? 1.0 : random.below(11) - 5.0; };
  const auto random_sum = [&](int terms) {
    MathModel::Sum sum;
    for (int i = 0; i < terms; ++i) sum.terms.push_back({random.below(kVariables), weight()});
    for (int i = has_products ? random.below(3) : 0; i > 0; --i) {
      sum.products.push_back({{}, weight()});
      for (int j = 2 + random.below(2); j > 0; --j)
        sum.products.back().factors.push_back({random.below(kVariables), random.below(4) == 0});
    }
    return sum;
  };
  model.objective = random_sum(kVariables);
  for (int i = 1 + random.below(3); i > 0; --i) {
    MathModel::Row row{"row", random_sum(2 + random.below(3))};
    const int kind = random.below(3);
    if (kind != 0) row.low = row.sum.at(planted);
    if (kind != 1) row.high = row.sum.at(planted);
    model.rows.push_back(row);
  }
  return model;
}

double enumerated_optimum(const MathModel& model) {
  const double sign = model.maximize ? -1 : 1;
  double least = MathModel::kInfinity;
  std::vector<double> values;
  for (const MathModel::Variable& variable : model.variables) values.push_back(variable.low);
  for (std::size_t i = 0; i < values.size();) {
    if (model.violations_at(values).empty())
      least = std::min(least, sign * model.objective_at(values));
    for (i = 0; i < values.size() && ++values[i] > model.variables[i].high; ++i)
      values[i] = model.variables[i].low;
  }
  return sign * least;
}

TEST_CASE("small models reach the enumerated optimum, and no bound passes it") {
  Random random(1);
  for (int trial = 0; trial < 120; ++trial) {
    CAPTURE(trial);
    const bool has_products = trial % 2 == 0;
    const MathModel model = random_whole_model(has_products, random);
    Options options = few_steps(300);
    options.engine = Engine::compiled;
    options.reduce = trial % 3 != 0;
    const ModelResult result = solve(model, options);
    CHECK(result.feasible);
    CHECK(result.objective == enumerated_optimum(model));
    CHECK(model.objective_at(result.values) == result.objective);
    CHECK(model.violations_at(result.values).empty());
    CHECK((model.maximize ? -1 : 1) * (result.bound.value() - result.objective) <= 0);
    if (!has_products) CHECK(result.stop_reason == StopReason::optimal);
  }
}

TEST_CASE("reals without bounds come out exactly") {
  // Opening the second plant costs 1000 and saves 3 on each of its 400.125 units.
  const ModelResult result = solve(
      lp_model(
          "min\n 5 a + 2 b + 1000 open + 0 debt\nst\n a + b = 123456789.625\n b - 400.125 open <= "
          "0\n"
          " debt + 3 a + b >= -1\n debt + 3 a + b <= 1\nbounds\n debt free\nbinary\n open\nend"),
      few_steps());
  CHECK(result.feasible);
  CHECK(result.stop_reason == StopReason::optimal);
  CHECK(result.values[0] == 123456389.5);
  CHECK(result.values[1] == 400.125);
  CHECK(result.objective == 5 * 123456389.5 + 2 * 400.125 + 1000);
}

TEST_CASE("a variable that products define is not searched") {
  const ModelResult result =
      solve(lp_model("min\n [ 2 c^2 ]/2 - x - y - z\nst\n c + [ 3 x*y + 2 y*z ] = 2\n"
                     "bounds\n -9 <= c <= 9\ngeneral\n c\nbinary\n x y z\nend"),
            few_steps());
  check_contains(result.engine_note, "3 variables");
  CHECK(result.values == std::vector<double>{0, 0, 1, 1});
}

TEST_CASE("a sum of squared quadratics finds the Barker sequence, whose energy is 6") {
  constexpr int kLength = 13;
  MathModel model;
  for (int i = 0; i < kLength; ++i) model.variables.push_back({"", 0, 1, true});
  for (int lag = 1; lag < kLength; ++lag) {
    const auto correlation = static_cast<Node>(model.variables.size());
    model.variables.push_back({"", -kLength, kLength, true});
    model.objective.products.push_back({{{correlation}, {correlation}}, 1});
    MathModel::Row row{"", {{{correlation, -1}}}, 1.0 * lag - kLength, 1.0 * lag - kLength};
    for (int i = 0; i + lag < kLength; ++i) {
      row.sum.terms.insert(row.sum.terms.end(), {{i, -2}, {i + lag, -2}});
      row.sum.products.push_back({{{i}, {i + lag}}, 4});
    }
    model.rows.push_back(row);
  }
  Control control{Options()};
  const Reduction reduction = ModelProblem(model).reduce(control).value();
  const auto formula = dynamic_cast<const FormulaProblem&>(*reduction.kernel).formula();
  const compiled::Squares squares = compiled::Squares::of(*formula).value();
  const auto episode = make_squares_episode(*formula, squares);
  episode->start(0, 1, formula->inputs_at(Labels(kLength)));
  for (int turn = 0; turn < 100; ++turn) {
    episode->advance(0, 1000);
    CHECK(episode->merit() ==
          reduction.kernel->score(formula->labels_of(episode->values())).objective);
  }
  CHECK(episode->best_merit() == 6);
}

TEST_CASE("a model without time to search still has its first solution") {
  const ModelResult result =
      solve(lp_model("min\n x + 2 y\nst\n x + y >= 1\nbinary\n x y\nend"), {.time_limit = 1e-9});
  CHECK(result.feasible);
  CHECK(result.steps == 0);
}

TEST_CASE("an independent set goes to the fused engine") {
  const ModelResult result =
      solve(lp_model("max\n a + b + c + d + e\nst\n a + b <= 1\n b + c <= 1\n c + d <= 1\n"
                     " d + e <= 1\n e + a <= 1\nbinary\n a b c d e\nend"),
            few_steps());
  CHECK(result.options.engine == Engine::fused);
  CHECK(result.feasible);
  CHECK(result.objective == 2);
}

TEST_CASE("a model without a solution names what stands in the way") {
  for (const char* rows : {" odd: 2 x + 2 y + 4 z = 3\n", " odd: x + y + z >= 4\n"}) {
    const ModelResult result = solve(
        lp_model(fmt::format("min\n x + y\nst\n{}binary\n x y z\nend", rows)), few_steps(100));
    CHECK(!result.feasible);
    REQUIRE(result.violations.size() == 1);
    CHECK(result.violations[0].constraint == "odd");
    CHECK(result.violations[0].amount == 1);
  }
}

TEST_CASE("an unbounded model has no bound") {
  const ModelResult result = solve(
      lp_model("max\n x + y\nst\n x - y <= 1\n y - 2 x <= 3\ngeneral\n x\nend"), few_steps(200));
  CHECK(result.feasible);
  CHECK(result.objective > 1e6);
  CHECK(!result.bound);
}

TEST_CASE("a model checks its data, and the options that need tensors") {
  const MathModel model =
      lp_model("min\n x + 2 y\nst\n r: 2 x + 3 y + 5 z >= 4\nbinary\n x y z\nend");
  const auto refused = [&](const auto& change) {
    MathModel changed = model;
    Options options = few_steps();
    change(changed, options);
    return refusal([&] { solve(changed, options); });
  };
  check_contains(refused([](MathModel& own, Options&) { own.rows[0].sum.terms[0].variable = 3; }),
                 "row 'r' has variable 3");
  check_contains(refused([](MathModel& own, Options&) { own.objective.terms[0].weight = NAN; }),
                 "the objective has the coefficient nan");
  check_contains(refused([](MathModel& own, Options&) { own.variables[1].low = 2; }),
                 "variable 'y' must be from 2 to 1");
  check_contains(refused([](MathModel&, Options& own) { own.engine = Engine::autograd; }),
                 "no tensor expression");
  check_contains(refused([](MathModel&, Options& own) { own.preset = Preset::paper; }),
                 "no tensor expression");
  check_contains(refusal([&] {
                   solve(model, few_steps(), {0, 0.5, 1});
                 }),
                 "'y' is binary, but has the value 0.5");
}

}  // namespace
}  // namespace pqqa::testing
