#include <hwy/targets.h>
#include "../torch_test.hpp"

#include "../small_problems.hpp"
#include "pqqa/core/autograd/autograd_driver.hpp"
#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/device_replicas.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/paper_replicas.hpp"
#include "pqqa/core/autograd/tensor_replicas.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/engines/energy_source.hpp"
#include "pqqa/core/engines/fused.hpp"
#include "pqqa/core/solutions/structure_energy.hpp"
#include "pqqa/core/solve.hpp"
#include "pqqa/problems/generators/generate.hpp"

namespace pqqa {
namespace {

/// Runs `body` once for each instruction set that both this machine and the build have.
void on_every_instruction_set(const std::function<void()>& body) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    CAPTURE(std::string(hwy::TargetName(target)));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

/// The source's gradient at x, which is [replicas, variables, planes].
torch::Tensor source_gradient(EnergySource& source, const RowLayout& layout,
                              const torch::Tensor& x) {
  const auto width = static_cast<std::int64_t>(layout.width);
  Buffer<float> point(layout.planes * layout.stride);
  torch::from_blob(point.data(), x.sizes(), {1, width, static_cast<std::int64_t>(layout.stride)})
      .copy_(x);
  source.evaluate_at(std::array<const float*, 1>{point.data()}, 0);
  std::vector<torch::Tensor> pieces;
  for (std::int64_t chunk = 0; chunk < layout.chunks; ++chunk) {
    Buffer<float> out(layout.planes * layout.chunk_stride);
    source.gradient(0, chunk, out.data());
    pieces.push_back(
        torch::from_blob(out.data(),
                         {x.size(0), layout.last(chunk) - layout.first(chunk), x.size(2)},
                         {1, width, static_cast<std::int64_t>(layout.chunk_stride)})
            .clone());
  }
  return torch::cat(pieces, 1);
}

double largest_gap(const Replicas& first, const Replicas& second) {
  double gap = 0;
  for (int replica = 0; replica < first.setup().replicas; ++replica) {
    const torch::Tensor difference =
        torch::tensor(first.state(replica)) - torch::tensor(second.state(replica));
    REQUIRE(difference.isfinite().all().item<bool>());
    gap = std::max(gap, difference.abs().max().item<double>());
  }
  return gap;
}

std::unique_ptr<Replicas> stepped(std::unique_ptr<Replicas> replicas, double temperature = 0) {
  replicas->start(7, {});
  for (const double gamma : {-2.0, -1.3, -0.7, -0.2, 0.1})
    replicas->advance(std::array{Step{gamma, temperature}});
  replicas->score();
  return replicas;
}

void check_steps(const Problem& problem, const ReplicaSetup& setup) {
  const Structure structure = *problem.structure();
  CAPTURE(setup.replicas);
  const Landscape landscape(problem);
  const auto reference =
      stepped(is_published_method(setup) ? make_paper_replicas(setup, landscape)
                                         : make_tensor_replicas(setup, landscape));
  const auto check = [&](std::unique_ptr<Replicas> unstarted) {
    const auto replicas = stepped(std::move(unstarted));
    CHECK(largest_gap(*replicas, *reference) < 2e-4);
    const int last = setup.replicas - 1;
    const Track& track = replicas->tracks()[last];
    CHECK(track.energy == doctest::Approx(reference->tracks()[last].energy).epsilon(1e-3));
    CHECK(track.lowest ==
          doctest::Approx(structure_energy(structure, setup.domain, replicas->best(last)))
              .epsilon(1e-3));
  };
  if (is_published_method(setup)) check(make_tensor_replicas(setup, landscape));
  check(make_autograd_replicas(setup, landscape));
  check(make_device_replicas(setup, structure));
  on_every_instruction_set([&] { check(make_fused_replicas(setup, structure)); });
}

/// The device kernels draw the lockstep engine's noise, so the two can be compared while warm.
void check_device_noise(at::Device device) {
  for (const testing::Named& named : testing::all_problems(70, 3, 0.1)) {
    CAPTURE(named.name);
    const Structure structure = *named.problem->structure();
    const ReplicaSetup setup{.domain = named.problem->domain(),
                             .rule = {.learning_rate = 0.1, .epsilon = 0.01, .diversity = 0.3},
                             .replicas = 11};
    const auto expected = stepped(make_fused_replicas(setup, structure), 0.01);
    const DeviceScope scope(1, device);
    CHECK(largest_gap(*stepped(make_device_replicas(setup, structure), 0.01), *expected) < 1e-3);
  }
}

}  // namespace

TEST_CASE("the fused gradient is autograd's") {
  torch::manual_seed(1);
  for (const testing::Named& named : testing::all_problems(70, 1, 0.1)) {
    for (const int replicas : {1, 3, 8, 21, 130}) {
      CAPTURE(named.name);
      CAPTURE(replicas);
      const ReplicaSetup setup{
          .domain = named.problem->domain(), .rule = {.scale = 4}, .replicas = replicas};
      const torch::Tensor x = torch::rand({replicas, 70, setup.domain.planes()});
      const torch::Tensor input = (setup.domain.is_binary() ? x.squeeze(2) : x).to(torch::kDouble);
      const torch::Tensor expected = energy_gradient(*named.problem, input).view_as(x) / 4;
      on_every_instruction_set([&] {
        const auto source = make_structure_source(setup, *named.problem->structure());
        CHECK((source_gradient(*source, RowLayout(setup.domain.blocks()[0], setup), x) - expected)
                  .abs()
                  .max()
                  .item<double>() < 2e-4);
      });
    }
  }
}

TEST_CASE(
    "every engine's steps are those of the paper's annealer, or of autograd with its additions") {
  // A large ε keeps AdamW from blowing up the rounding error of a gradient near zero.
  const UpdateRule paper{.learning_rate = 0.1, .epsilon = 0.01, .diversity = 0.3, .scale = 2};
  const UpdateRule lone{.learning_rate = 0.1, .epsilon = 0.01, .entropy_power = 6};
  const UpdateRule lean{.learning_rate = 0.1,
                        .beta1 = 0.8,
                        .weight_decay = 0,
                        .entropy_power = 2,
                        .scale = 3,
                        .adaptive = false};
  for (const testing::Named& named : testing::all_problems(70, 2, 0.1)) {
    for (const Gradient gradient : {Gradient::relaxed, Gradient::rounded}) {
      for (const auto& [rule, replicas] :
           {std::pair{paper, 11}, {paper, 1}, {lone, 2}, {lean, 3}}) {
        CAPTURE(named.name);
        CAPTURE(gradient);
        check_steps(*named.problem, {named.problem->domain(), rule, gradient, replicas, 2});
      }
    }
  }
}

TEST_CASE("fields patched over many flips still give the true energy") {
  const MaxCut problem(testing::random_graph(100, 0.2, testing::Weights::edges, 3));
  const Structure structure = *problem.structure();
  const Settings settings = *problem.settings(Preset::automatic);
  const auto replicas =
      make_fused_replicas({problem.domain(), settings.rule, Gradient::rounded}, structure);
  replicas->start(1, {});
  replicas->advance(std::vector<Step>(50000, {2 * settings.gamma_min, 0.01}));
  replicas->forget_lowest();
  replicas->advance(std::vector<Step>(1));
  CHECK(replicas->tracks()[0].energy ==
        doctest::Approx(-problem.score(replicas->best(0)).objective).epsilon(1e-6));
}

TEST_CASE("threads that share one replica change nothing") {
  const MaxIndependentSet problem(generate("regular:n=25001,d=6"));
  const Structure structure = *problem.structure();
  const auto run = [&](int threads) {
    const UpdateRule rule = problem.settings(Preset::automatic)->rule;
    return stepped(
        make_fused_replicas({problem.domain(), rule, Gradient::rounded, 1, threads}, structure),
        0.01);
  };
  const auto alone = run(1);
  CHECK(alone->tracks()[0].lowest == structure_energy(structure, problem.domain(), alone->best(0)));
  for (const int threads : {2, 3}) {
    const auto shared = run(threads);
    CHECK(largest_gap(*shared, *alone) == 0);
    CHECK(shared->tracks()[0].energy == alone->tracks()[0].energy);
  }
}

TEST_CASE("the kernels step mixed blocks as LibTorch does") {
  torch::manual_seed(5);
  const torch::Tensor mixing = torch::randn({5 + 4 + 9 + 3 + 2, 6});
  const Model model(
      blocks({{"a", spins(5)},
              {"b", one_of(4, {1, 2, 4})},
              {"c", permutation(3)},
              {"d", reals(3, -1, 2)},
              {"e", integers(2, 0, 40)}}),
      [&](const torch::Tensor& x) { return x.matmul(mixing).square().mean(1) / 100; });
  const Landscape landscape(model);
  const ReplicaSetup setup{.domain = model.domain(),
                           .rule = {.learning_rate = 0.1, .epsilon = 0.01, .diversity = 0.3},
                           .replicas = 5};
  CHECK(largest_gap(*stepped(make_autograd_replicas(setup, landscape)),
                    *stepped(make_tensor_replicas(setup, landscape))) < 1e-3);
}

TEST_CASE("the engines for devices resume from their archives") {
  const Coloring problem(testing::random_graph(12, 0.4, testing::Weights::none, 4), 3);
  const Landscape landscape(problem);
  const ReplicaSetup setup{.domain = problem.domain(), .replicas = 3};
  for (const bool fused : {false, true}) {
    const auto make = [&] {
      return fused ? make_device_replicas(setup, *problem.structure())
                   : make_tensor_replicas(setup, landscape);
    };
    const auto first = stepped(make(), 0.001);
    Archive saved;
    first->transfer(saved);
    const auto second = make();
    Archive loading(saved.bytes());
    second->transfer(loading);
    for (Replicas* replicas : {first.get(), second.get()})
      replicas->advance(std::vector<Step>(5, {-1, 0.001}));
    CHECK(largest_gap(*first, *second) == 0);
    CHECK(first->best(2) == second->best(2));
    CHECK(first->tracks()[2].lowest == second->tracks()[2].lowest);
  }
}

TEST_CASE("the device kernels, run on the host, draw the CPU kernels' noise") {
  check_device_noise(at::kCPU);
}

TEST_CASE("on a GPU, both engines step as on the CPU and reach the optimum" *
          doctest::skip(!torch::cuda::is_available())) {
  check_device_noise(usable_device("cuda"));
  for (const testing::Named& named : testing::all_problems(9, 6)) {
    CAPTURE(named.name);
    const Landscape landscape(*named.problem);
    const ReplicaSetup setup{.domain = named.problem->domain(),
                             .rule = {.learning_rate = 0.1, .epsilon = 0.01, .diversity = 0.3},
                             .replicas = 5};
    const auto expected = stepped(make_tensor_replicas(setup, landscape));
    const DeviceScope scope(1, usable_device("cuda"));
    CHECK(largest_gap(*stepped(make_tensor_replicas(setup, landscape)), *expected) < 1e-3);
    for (const Engine engine : {Engine::fused, Engine::autograd}) {
      const Result result =
          solve(*named.problem, {.engine = engine, .device = "cuda", .steps = 1000});
      CHECK(result.objective == doctest::Approx(testing::brute_force(*named.problem).objective));
    }
  }
}

}  // namespace pqqa
