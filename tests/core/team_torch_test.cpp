#include "../torch_test.hpp"

#include "../small_problems.hpp"
#include "pqqa/core/autograd/autograd_driver.hpp"
#include "pqqa/core/autograd/device_replicas.hpp"
#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/paper_replicas.hpp"
#include "pqqa/core/autograd/tensor_replicas.hpp"
#include "pqqa/core/engines/fused.hpp"
#include "pqqa/core/solve.hpp"
#include "pqqa/core/state/persistence.hpp"
#include "pqqa/core/team.hpp"

// These run under mpirun, with two processes.

namespace pqqa {

TEST_SUITE_BEGIN("team");

TEST_CASE("two ranks follow the diversity gradient of one process with all replicas") {
  Team* team = Team::launched();
  REQUIRE(team != nullptr);
  // Plain gradient steps, so that the states differ exactly as the gradients do.
  const UpdateRule rule{.learning_rate = 0.001, .beta1 = 0, .diversity = 20, .adaptive = false};
  for (const testing::Named& named : testing::all_problems(40, 5, 0.1)) {
    CAPTURE(named.name);
    const Structure structure = *named.problem->structure();
    const Landscape landscape(*named.problem);
    const ReplicaSetup whole{.domain = named.problem->domain(), .rule = rule, .replicas = 7};
    ReplicaSetup alone = whole;
    alone.first_replica = team->rank() == 0 ? 0 : 3;
    alone.replicas = team->rank() == 0 ? 3 : 4;
    ReplicaSetup part = alone;
    part.team = team;
    part.remote_replicas = 7 - part.replicas;

    const auto last_state = [&](std::unique_ptr<Replicas> replicas, int replica) {
      replicas->start(1, {});
      replicas->advance(std::vector<Step>(3, {-0.5, 0}));
      return torch::tensor(replicas->state(replica));
    };
    const torch::Tensor expected =
        last_state(make_fused_replicas(whole, structure), part.first_replica + 2);
    const auto gap = [&](std::unique_ptr<Replicas> replicas) {
      return (last_state(std::move(replicas), 2) - expected).abs().max().item<double>();
    };
    CHECK(gap(make_fused_replicas(part, structure)) < 1e-4);
    CHECK(gap(make_autograd_replicas(part, landscape)) < 1e-4);
    CHECK(gap(make_tensor_replicas(part, landscape)) < 1e-4);
    CHECK(gap(make_paper_replicas(part, landscape)) < 1e-4);
    CHECK(gap(make_device_replicas(part, structure)) < 1e-4);
    CHECK(gap(make_fused_replicas(alone, structure)) > 1e-2);
  }
}

TEST_CASE("every rank gets the optimum of a user's constrained energy") {
  const torch::Tensor costs = torch::arange(10, torch::kFloat).roll(3);
  for (const Engine engine : {Engine::compiled, Engine::autograd}) {
    const Result result =
        solve(binary(10), [&](const torch::Tensor& x) { return x.matmul(costs); },
              {equal_to_zero("count", [](const torch::Tensor& x) { return x.sum(1) - 4; })},
              {.engine = engine, .steps = 500, .team = Team::launched()});
    CHECK(result.solution.equal(costs.lt(4).to(torch::kFloat)));
  }
}

TEST_CASE("an exception on one rank reaches the other, and the team goes on") {
  Team* team = Team::launched();
  int calls = 0;
  const Energy fragile = [&](const torch::Tensor& x) {
    if (team->rank() == 1 && ++calls > 150) throw std::domain_error("worn out");
    return x.sum(1);
  };
  CHECK_THROWS_WITH(solve(binary(5), fragile, {.engine = Engine::autograd, .team = team}),
                    team->rank() == 1 ? "worn out" : "on rank 1: worn out");
  const Energy unequal = [&](const torch::Tensor& x) { return x.sum(1) + team->rank(); };
  CHECK_THROWS_AS(solve(binary(5), unequal, {.team = team}), InputError);
  CHECK(team->largest(team->rank()) == 1);
}

TEST_CASE("ranks that make different calls get an error, and the team goes on") {
  Team* team = Team::launched();
  const auto out_of_step = doctest::Contains("out of step");
  CHECK_THROWS_WITH(team->rank() == 0 ? (void)team->largest(1) : (void)team->gather("a"),
                    out_of_step);
  std::vector<double> values(2 + team->rank());
  CHECK_THROWS_WITH(team->sum(values), out_of_step);
  CHECK(team->gather(std::to_string(team->rank())) == std::vector<std::string>{"0", "1"});
}

TEST_CASE("ranks agree although each has a GPU of its own, with other last digits") {
  Team* team = Team::launched();
  const auto agree = [&](double error) {
    Options options{.device = "cuda:" + std::to_string(team->rank()), .team = team};
    const Fingerprint own{static_cast<std::uint64_t>(team->rank()),
                          Likeness{7, {{1 + error * team->rank()}}}};
    team->together([&] { Persistence([&](const Options&) { return own; }, options); });
  };
  CHECK_NOTHROW(agree(1e-7));
  CHECK_THROWS_WITH(agree(0.01), doctest::Contains("different problems"));
}

TEST_SUITE_END();

}  // namespace pqqa
