#include "../torch_test.hpp"

#include <c10/core/impl/FakeGuardImpl.h>

#include <latch>
#include <mutex>
#include <set>

#include "../small_problems.hpp"
#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/batch.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/fused_driver.hpp"
#include "pqqa/core/run/outcomes.hpp"
#include "pqqa/core/run/prepare.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/optim/pair_sum.hpp"
#include "pqqa/problems/generators/generate.hpp"
#include "scratch_folder.hpp"

// Devices and LibTorch's modes, as far as they can be tested without a GPU.

namespace pqqa {
namespace {

/// While it lives, LibTorch's guards see eight GPUs.
class PretendGpus {
 public:
  ~PretendGpus() { slot() = real_; }

 private:
  static std::atomic<const c10::impl::DeviceGuardImplInterface*>& slot() {
    return c10::impl::device_guard_impl_registry[static_cast<std::size_t>(at::kCUDA)];
  }

  c10::impl::FakeGuardImpl<at::kCUDA> fake_;
  const c10::impl::DeviceGuardImplInterface* real_ = slot().exchange(&fake_);
};

/// Notes where tensors would go. Its calls come in pairs that wait for each other, so that two
/// threads must take part.
class DeviceWitness : public MaxCut {
 public:
  using MaxCut::MaxCut;

  void repair(Labels& /*labels*/) const override { note(repairs_); }
  void polish(Labels& /*labels*/, Effort& /*effort*/) const override { note(polishes_); }
  [[nodiscard]] Proposal propose(Attempt& /*attempt*/) const override {
    note(proposals_);
    return {};
  }

  mutable std::multiset<std::string> devices;

 private:
  void note(std::latch& pair) const {
    pair.arrive_and_wait();
    const std::lock_guard lock(mutex_);
    devices.insert(energy_device().str());
  }

  mutable std::latch repairs_{2};
  mutable std::latch polishes_{2};
  mutable std::latch proposals_{2};
  mutable std::mutex mutex_;
};

}  // namespace

TEST_CASE("every name of the CPU gives the same run") {
  const MaxCut problem(generate("regular:n=40,d=5"));
  for (const Preset preset : {Preset::automatic, Preset::paper}) {
    const Result plain = solve(problem, {.preset = preset, .steps = 200});
    const Result numbered = solve(problem, {.preset = preset, .device = "cpu:0", .steps = 200});
    CHECK(numbered.labels == plain.labels);
    CHECK(numbered.options.replicas == plain.options.replicas);
    CHECK(numbered.options.device == "cpu");
  }
  CHECK_THROWS_AS(solve(problem, {.device = "cpu:first"}), OptionError);
}

TEST_CASE("a run that began on the engines for devices under the name cpu:0 resumes on them") {
  const testing::ScratchFolder folder;
  // All edges of a ring of even length can be cut.
  std::vector<Edge> edges;
  for (Node node = 0; node < 40; ++node) edges.push_back({node, (node + 1) % 40});
  const MaxCut ring(Graph(40, edges));
  Options options{.preset = Preset::paper, .device = "cpu:0", .threads = 1, .steps = 1000};
  options.checkpoint = folder.path / "run";
  options.callbacks = {[](const Progress&) { return Action::stop; }};
  Control control(options);
  const Persistence saving([&](const Options&) { return fingerprint(ring, true); }, options);
  REQUIRE(prepare_and_run(ring, options, control, saving, nullptr).steps < 100);

  const Result rest = solve(ring, {.device = "cpu:0", .resume = options.checkpoint});
  CHECK(rest.steps == 1000);
  CHECK(rest.objective == 40);
}

TEST_CASE("plain cuda is the current GPU, and a run's GPU is current while it lasts") {
  const PretendGpus gpus;
  const c10::DeviceGuard users_choice({at::kCUDA, 5});
  CHECK(default_gpu(std::nullopt).index() == 5);
  CHECK(default_gpu(/*turn=*/11).index() == 3);
  {
    const DeviceScope scope(1, {at::kCUDA, 2});
    CHECK(default_gpu(std::nullopt).index() == 2);
  }
  CHECK(default_gpu(std::nullopt).index() == 5);
}

TEST_CASE("worker threads call the problem on the run's device") {
  const DeviceWitness problem(generate("regular:n=10,d=3"));
  const Structure structure = *problem.structure();
  const Options options{.device = "meta", .threads = 2, .replicas = 2};
  const TensorScope scope(options);
  Control control(options);
  const auto driver = make_fused_driver(problem, structure, options, /*is_thread_safe=*/true);
  const RunContext run{problem, &structure, *driver, options, {}, control};
  finish_replicas(run, {RoundKind::polish}, nullptr, 0);
  run_attempts(run, {RoundKind::propose}, {}, 0);
  CHECK(problem.devices.count("meta") == 6);
}

TEST_CASE("autograd on a device gets fewer replicas the more arcs there are") {
  const auto replicas = [](double density, Engine engine) {
    const Coloring problem(testing::random_graph(256, density, testing::Weights::none, 1), 64);
    const Structure structure = *problem.structure();
    const Options options{.engine = engine, .device = "cuda", .threads = 1};
    return default_replicas(problem, *make_fused_driver(problem, structure, options, true), false,
                            options);
  };
  // 2²² values fill a device; there are 2¹⁴ cells, and nearly 2²² terms in the complete graph.
  CHECK(replicas(0, Engine::autograd) == 255);
  CHECK(replicas(1, Engine::autograd) == 4);
  CHECK(replicas(1, Engine::fused) == 255);
}

TEST_CASE("the product for devices is right where it takes the arcs in slices") {
  const Graph graph = testing::random_graph(150, 0.9, testing::Weights::edges, 2);
  torch::Tensor matrix = torch::zeros({150, 150}, torch::kDouble);
  auto entries = matrix.accessor<double, 2>();
  graph.for_each_edge([&](Node from, Node to, double weight) { entries[from][to] = weight; });
  torch::manual_seed(41);
  const torch::Tensor x = torch::rand({9, 150, 100}, torch::kDouble);
  REQUIRE(graph.adjacency()->arcs() * 900 > 1 << 24);
  CHECK(pair_sum(*graph.adjacency(), graph.arc_weights(), x, Uploads())
            .allclose((matrix.matmul(x) * x).sum({1, 2})));
}

TEST_CASE("under InferenceMode, each engine gives what it gives outside") {
  const auto run = [](Engine engine) {
    torch::manual_seed(42);
    const torch::Tensor matrix = torch::randn({30, 30});
    torch::nn::Linear layer(30, 1);
    const Energy energy = [&](const torch::Tensor& x) {
      return (x.matmul(matrix) * x).sum(1) + layer(x).squeeze(1);
    };
    const torch::Tensor calls = torch::zeros({});
    Options options{.engine = engine, .steps = 200};
    options.callbacks = {[&](const Progress&) {
      calls.add_(1);
      return Action::proceed;
    }};
    const Result result = solve(binary(30), energy, options);
    CHECK(calls.item<float>() > 0);
    const Energy both = [&](const torch::Tensor& x) { return (x.matmul(matrix) * x).sum(2); };
    return std::tuple(result.labels, result.engine_note,
                      solve_batch(2, binary(30), both, {.steps = 50}).back().labels);
  };
  for (const Engine engine : {Engine::fused, Engine::compiled, Engine::autograd}) {
    const auto expected = run(engine);
    const c10::InferenceMode inference;
    CHECK(run(engine) == expected);
    CHECK(c10::InferenceMode::is_enabled());
  }
}

TEST_CASE("an energy that was first called under InferenceMode has gradients later") {
  const MaxIndependentSet problem(Graph(2, {}, {3, 4}));
  {
    const c10::InferenceMode inference;
    (void)problem.energy(torch::ones({1, 2}));
  }
  const torch::Tensor x = torch::ones({1, 2}).requires_grad_();
  problem.energy(x).sum().backward();
  CHECK(x.grad().equal(torch::tensor({{-3.F, -4.F}})));
}

}  // namespace pqqa
