#include "../torch_test.hpp"

#include "../small_problems.hpp"
#include "pqqa/core/autograd/probe.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/run/structure_pull.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/solve.hpp"
#include "pqqa/problems/generators/generate.hpp"

// What a run does once its time is up is counted here, not timed.

namespace pqqa {
namespace {

Options already_late(Engine engine) {
  return {.engine = engine,
          .time_limit = 1,
          .clock_start = std::chrono::steady_clock::now() - std::chrono::seconds(2)};
}

}  // namespace

TEST_CASE("a run that is out of time neither probes nor measures its energy") {
  int calls = 0;
  const Energy chain = [&](const torch::Tensor& x) {
    ++calls;
    return (x * x.roll(1, 1)).flatten(1).sum(1);
  };
  const Constraint few = at_most(
      "few", [](const torch::Tensor& x) { return x.sum(1); }, 9);
  for (const auto& [model, engine] : {std::pair{Model(binary(5000), chain), Engine::fused},
                                      {Model(categorical(50, 40), chain), Engine::autograd},
                                      {Model(binary(50), chain, {few}), Engine::autograd}}) {
    calls = 0;
    const Result result = solve(model, already_late(engine));
    CHECK(result.stop_reason == StopReason::time_limit);
    // The first solution, the checks of the energy, one try at recording, and the result.
    CHECK(calls <= 6);
  }
}

TEST_CASE("probing ends with the call during which the run stops") {
  Control control{Options()};
  int calls = 0;
  const Model chain(binary(5000), [&](const torch::Tensor& x) {
    if (++calls == 3) control.stop(StopReason::time_limit);
    return (x * x.roll(1, 1)).sum(1);
  });
  CHECK(!probe_structure(chain, control));
  CHECK(calls == 3);
}

TEST_CASE("replicas that could not take a step in time are never started") {
  const Coloring problem(generate("regular:n=5000,d=4"), 100);
  const Result result = solve(problem, {.preset = Preset::paper, .time_limit = 1, .replicas = 30});
  CHECK(result.stop_reason == StopReason::time_limit);
  CHECK(result.labels == problem.first_solution());
}

TEST_CASE("a structure's pull is the spread of autograd's gradient over random states") {
  for (const testing::Named& named : testing::all_problems(30, 7)) {
    CAPTURE(named.name);
    const Domain domain = named.problem->domain();
    Random random(1);
    const torch::Tensor x =
        encode(domain, to_tensor(random_rows(domain, 4000, random))).requires_grad_();
    named.problem->energy(x).sum().backward();
    CHECK(structure_pull(*named.problem->structure(), domain) ==
          doctest::Approx(x.grad().var(0, true).mean().sqrt().item<double>()).epsilon(0.03));
  }
}

}  // namespace pqqa
