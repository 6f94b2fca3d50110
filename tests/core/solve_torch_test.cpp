#include "../torch_test.hpp"

#include <stdexcept>

#include "../small_problems.hpp"
#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/batch.hpp"
#include "pqqa/core/solve.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

class Minimal : public Problem {
 public:
  Minimal(Domain domain, Energy energy) : domain_(std::move(domain)), energy_(std::move(energy)) {}
  [[nodiscard]] Domain domain() const override { return domain_; }
  [[nodiscard]] torch::Tensor energy(const torch::Tensor& x) const override {
    return energy_({x, domain_});
  }

 private:
  Domain domain_;
  Energy energy_;
};

Energy quadratic_form(const torch::Tensor& matrix) {
  return [matrix](const torch::Tensor& x) {
    return (x.flatten(1).matmul(matrix) * x.flatten(1)).sum(1);
  };
}

double lowest_energy(const Domain& domain, const Energy& energy) {
  std::vector<torch::Tensor> rows;
  testing::for_each_labelling(domain,
                              [&](const Labels& labels) { rows.push_back(to_tensor(labels)); });
  return energy({encode(domain, torch::stack(rows)), domain}).min().item<double>();
}

Options quick() {
  Options options;
  options.steps = 600;
  options.threads = 1;
  return options;
}

}  // namespace

TEST_CASE("a lambda reaches the optimum of xᵀQx with a diagonal, at any scale") {
  torch::manual_seed(1);
  for (const Domain& domain : {binary(13), categorical(6, 3)}) {
    for (const double scale : {1e-3, 1.0, 1e3}) {
      const int cells = domain.variables() * domain.planes();
      const Energy energy =
          quadratic_form(scale * (torch::randn({cells, cells}) - 2 * torch::eye(cells)));
      for (const Engine engine : {Engine::automatic, Engine::compiled, Engine::autograd}) {
        Options options = quick();
        options.engine = engine;
        const Result result = solve(domain, energy, options);
        CHECK(result.energy / scale == doctest::Approx(lowest_energy(domain, energy) / scale));
        CHECK(result.solution.sizes() == torch::IntArrayRef{domain.variables()});
        const torch::Tensor row = result.solution.unsqueeze(0);
        CHECK(energy({domain.is_binary() ? row : encode(domain, row), domain}).item<double>() ==
              result.energy);
        CHECK((result.options.engine == Engine::autograd) == (engine == Engine::autograd));
      }
    }
  }
}

TEST_CASE("a lambda copes with linear, cubic and stiff energies") {
  torch::manual_seed(2);
  const torch::Tensor costs = torch::randn({12});
  const std::vector<Energy> energies{
      [&](const torch::Tensor& x) { return x.matmul(costs); },
      [&](const torch::Tensor& x) { return (x * x.roll(1, 1) * (1 - x.roll(3, 1))).matmul(costs); },
      [&](const torch::Tensor& x) { return x.matmul(costs) + 5 * (x.sum(1) - 4).square(); },
      [&](const torch::Tensor& x) { return 3 * (x.sum(1) - 3).relu() - x.matmul(costs.abs()); }};
  for (std::size_t i = 0; i < energies.size(); ++i) {
    CAPTURE(i);
    CHECK(solve(binary(12), energies[i]).energy ==
          doctest::Approx(lowest_energy(binary(12), energies[i])));
  }
}

TEST_CASE("a subclass needs only its domain and energy, under either preset") {
  torch::manual_seed(3);
  // Each pair of 60 spins wants to be as in a hidden state, so no run meets the optimum by chance.
  const torch::Tensor hidden = 2 * torch::rand({60}).round() - 1;
  const torch::Tensor strengths = torch::rand({60, 60}).triu(1);
  const Energy energy = quadratic_form(-strengths * torch::outer(hidden, hidden));
  for (const Preset preset : {Preset::automatic, Preset::paper}) {
    Options options = quick();
    options.preset = preset;
    CHECK(solve(Minimal(spins(60), energy), options).energy ==
          doctest::Approx(-strengths.sum().item<double>()));
  }
}

TEST_CASE("an option or override that would be ignored is an error") {
  struct Half : Minimal {
    explicit Half(int way)
        : Minimal(binary(4), [](const torch::Tensor& x) { return x.sum(1); }), way_(way) {}
    [[nodiscard]] std::optional<Settings> settings(Preset /*preset*/) const override {
      return way_ == 0 ? std::optional(Settings{.penalty = 2}) : std::nullopt;
    }
    [[nodiscard]] bool separable() const override { return way_ == 1; }
    [[nodiscard]] bool decomposes(const Options& /*options*/) const override { return way_ == 2; }
    int way_;
  };
  CHECK_THROWS_WITH_AS(solve(Half(0)), doctest::Contains("with_penalty()"), InputError);
  CHECK_THROWS_WITH_AS(solve(Half(1)), doctest::Contains("merge()"), InputError);
  CHECK_THROWS_WITH_AS(solve(Half(2)), doctest::Contains("propose()"), InputError);
  CHECK_THROWS_WITH_AS(solve(Half(3), {.penalty = 2}),
                       doctest::Contains("penalty would be ignored"), OptionError);
  const MaxIndependentSet set(Graph(2, {{0, 1}}));
  CHECK(solve_batch({&set, &set}, {.penalty = 3}).front().options.penalty == 3);
}

TEST_CASE("the corrected gradient is the exact cost of a flip") {
  torch::manual_seed(4);
  Control control{Options()};
  // The larger size is probed in groups.
  for (const int size : {40, 5000}) {
    const torch::Tensor own = torch::randn({size});
    const Model chain(binary(size), [&](const torch::Tensor& x) {
      return (own * x * x + x * x.roll(1, 1)).sum(1);
    });
    const torch::Tensor x = torch::rand({1, size}).round();
    const torch::Tensor exact = own + x.roll(1, 1) + x.roll(-1, 1);
    Landscape landscape(chain);
    landscape.correct_gradients(control);
    const torch::Tensor gradient = landscape.slope(x).gradient;
    CHECK(((gradient - exact).abs() > 1e-4).sum().item<int>() <= size / 2000);
  }
}

TEST_CASE("unusable energies get plain errors, and the user's own exceptions pass through") {
  const auto message = [](const Energy& energy) -> std::string {
    try {
      solve(binary(4), energy, quick());
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  const auto mentions = [&](const Energy& energy, const char* words) {
    return message(energy).find(words) != std::string::npos;
  };
  CHECK(mentions([](const torch::Tensor& x) { return x.sum(); }, "one value per replica"));
  CHECK(mentions([](const torch::Tensor& x) { return x.detach().sum(1); }, "detached"));
  CHECK(mentions([](const torch::Tensor& x) { return x.log().sum(1); }, "NaN or infinite"));
  CHECK(mentions([](const torch::Tensor& x) { return x.sqrt().sum(1); }, "gradient is NaN"));
  CHECK(mentions([](const torch::Tensor& x) { return (x - x.mean(0)).square().sum(1); },
                 "mixes replicas"));
  CHECK(
      mentions([](const torch::Tensor& x) { return x.sum(1).to(torch::kLong); }, "floating-point"));
  CHECK(mentions(
      [](const torch::Tensor& x) {
        return x.matmul(torch::ones({4, 4}, torch::kDouble)).sum(1);
      },
      "mixes types"));
  CHECK(mentions([](const torch::Tensor& x) { return torch::empty({x.size(0)}, torch::kMeta); },
                 "device"));
  CHECK_THROWS_AS(
      solve(binary(4),
            [](const torch::Tensor&) -> torch::Tensor { throw std::domain_error("mine"); }),
      std::domain_error);
}

}  // namespace pqqa
