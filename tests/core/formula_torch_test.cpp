#include "../torch_test.hpp"

#include "pqqa/core/autograd/record/recorder.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/formula/lower.hpp"
#include "pqqa/core/formula/moves.hpp"
#include "pqqa/core/formula/passes.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/solve.hpp"
#include "random_expression.hpp"

// Formulas of random expressions, held against what LibTorch makes of the same expressions.

namespace pqqa::compiled {
namespace {

constexpr double kSinglePrecision = 5e-4;

Formula formula_of(const Model& model, Expansion expansion = Expansion::where_it_pays) {
  Tape tape(model.domain());
  Control control{Options{}};
  record::record_problem(model, control, tape);
  return lower(tape, expansion);
}

Variables x_at(const Domain& domain, const Labels& labels) {
  return decode(domain, encode(domain, to_tensor(std::vector<Labels>{labels})));
}

double energy_at(const Model& model, const Labels& labels) {
  return model.energy(x_at(model.domain(), labels)).item<double>();
}

doctest::Approx about(double truth, double scale = 10) {
  return doctest::Approx(truth).epsilon(kSinglePrecision).scale(scale);
}

/// Calls check(model, random) for each domain, with each operation as the last of an expression.
template <typename Check>
void for_random_models(const std::vector<Domain>& domains, const Check& check) {
  Random random(11);
  const std::vector<testing::Operation> all = testing::operations();
  for (std::size_t kind = 0; kind < domains.size(); ++kind) {
    for (const testing::Operation& last : all) {
      const testing::RandomExpression cost(last, 1 + random.below(4), random);
      const testing::RandomExpression rows(all[random.below(all.size())], 2, random);
      CAPTURE(kind);
      CAPTURE(cost.text);
      CAPTURE(rows.text);
      const torch::Tensor weights = torch::randn({9});
      check(Model(domains[kind], [&](const torch::Tensor& x) { return cost(x).mv(weights); },
                  {at_most(
                      "rows", [&](const torch::Tensor& x) { return rows(x).slice(1, 0, 2); },
                      0.9137)}),
            random);
    }
  }
}

std::vector<Domain> domains_of_nine_cells() {
  return {binary(9),       spins(9),          integers(9, -1, 2),
          reals(9, -1, 1), categorical(3, 3), permutation(3)};
}

}  // namespace

TEST_CASE("a formula has the values of its energy and of its rows") {
  for_random_models(domains_of_nine_cells(), [](const Model& model, Random& random) {
    for (const Expansion expansion : {Expansion::where_it_pays, Expansion::always}) {
      const Formula formula = formula_of(model, expansion);
      REQUIRE(formula.rows.size() == 2);
      for (const Labels& labels : random_rows(model.domain(), 4, random)) {
        const std::vector<double> values = values_at(formula, labels);
        CHECK(values[formula.objective] == about(energy_at(model, labels)));
        const torch::Tensor rows =
            model.constraints().front().function(x_at(model.domain(), labels));
        for (int row = 0; row < 2; ++row)
          CHECK(values[formula.rows[row].node] == about(rows[0][row].item<double>()));
      }
    }
  });
}

TEST_CASE("a formula has the gradient that autograd gives") {
  for_random_models(std::vector(3, reals(9, -1, 1)), [](const Model& model, Random& random) {
    const Formula formula = formula_of(model);
    const Labels labels = random_rows(model.domain(), 1, random).front();
    std::vector<double> values = formula.inputs_at(labels);
    std::vector<double> sums(values.size());
    std::vector<double> slopes(values.size());
    forward(formula, values, sums);
    slopes[formula.objective] = 1;
    backward(formula, values, sums, slopes);

    const torch::Tensor x = x_at(model.domain(), labels).detach().requires_grad_();
    model.energy(x).sum().backward();
    for (int i = 0; i < 9; ++i) CHECK(slopes[i + 1] == about(x.grad()[0][i].item<double>()));
  });
}

TEST_CASE("each kind of move costs what the energy changes by, and knows whether the rows hold") {
  std::array<int, kMoveKinds> made{};
  for_random_models(domains_of_nine_cells(), [&](const Model& model, Random& random) {
    const Space space(formula_of(model));
    const Network network(space);
    Position position(network);
    position.load(
        space.rounded(space.formula.inputs_at(random_rows(model.domain(), 1, random).front())));
    Moves moves(network, position, random);
    moves.set_focus(std::vector<std::uint8_t>(space.formula.first_unit(), 1));
    const auto labels = [&] {
      return space.formula.labels_of(space.inputs_at(position.setting()));
    };

    Move move;
    for (int turn = 0; turn < 4 * kMoveKinds; ++turn) {
      const auto kind = static_cast<MoveKind>(turn % kMoveKinds);
      if (!moves.offers(kind) || !moves.propose(kind, move)) continue;
      const double before = energy_at(model, labels());
      const double cost = position.attempt(move).objective;
      CHECK(cost == about(energy_at(model, labels()) - before, 10 + std::abs(before)));
      if (random.below(3) == 0) {
        position.undo();
      } else {
        position.commit();
        moves.note(move);
        ++made[turn % kMoveKinds];
      }
      CHECK(position.objective() == about(energy_at(model, labels())));
      const auto worst =
          model.constraints().front().function(x_at(model.domain(), labels())).max().item<double>();
      // A move may aim at a row's very edge, where the two precisions differ.
      if (std::abs(worst) > kSinglePrecision) CHECK((position.violation() > 0) == (worst > 0));
    }
  });
  for (const int count : made) CHECK(count > 20);
}

TEST_CASE("lowering drops zeros, and uses x squared = x and the one-hot rule") {
  const torch::Tensor band = torch::eye(50).roll(1, 1);
  const auto terms = [](const Domain& domain, const Energy& energy) {
    return formula_of(Model(domain, energy)).terms.size();
  };
  using X = const torch::Tensor&;
  CHECK(terms(binary(50), [&](X x) { return (x.matmul(band) * x).sum(1); }) == 50);
  CHECK(terms(binary(50), [](X x) { return (x * x * x - x).sum(1); }) == 0);
  CHECK(terms(categorical(20, 3), [](X x) { return (x * x.roll(1, 2)).sum({1, 2}); }) == 0);
}

}  // namespace pqqa::compiled
