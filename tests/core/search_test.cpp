#include "pqqa/core/search.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "../small_problems.hpp"
#include "pqqa/core/run/patches.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/solutions/merge.hpp"
#include "pqqa/core/solutions/structure_energy.hpp"
#include "pqqa/optim/error.hpp"
#include "scratch_folder.hpp"

namespace pqqa {
namespace {

using testing::random_graph;
using testing::Weights;

Options with_steps(std::int64_t steps, Preset preset = Preset::automatic) {
  Options options;
  options.preset = preset;
  options.steps = steps;
  options.replicas = preset == Preset::paper ? 20 : 3;
  options.threads = 1;
  options.seed = 5;
  return options;
}

/// A spin glass on a torus, large enough to be annealed in patches.
Graph torus(Node side) {
  Random random(1);
  std::vector<Edge> edges;
  for (Node node = 0; node < side * side; ++node) {
    for (const Node next :
         {node / side * side + (node + 1) % side, (node + side) % (side * side)}) {
      edges.push_back({node, next, random.below(2) == 0 ? 1.0 : -1.0});
    }
  }
  return {side * side, edges};
}

std::vector<testing::Named> medium_problems() {
  auto problems = testing::all_problems(300, 1, 0.05);
  problems.push_back({"spin glass", std::make_shared<MaxCut>(torus(44))});
  return problems;
}

Callback stop_at_call(int call) {
  return [calls = 0, call](const Progress&) mutable {
    return ++calls < call ? Action::proceed : Action::stop;
  };
}

}  // namespace

TEST_CASE("one seed gives one answer at 1, 2 and 3 threads") {
  for (const testing::Named& named : medium_problems()) {
    for (Options options : {with_steps(4000), with_steps(60, Preset::paper)}) {
      CAPTURE(named.name);
      const Labels expected = search(*named.problem, options).labels;
      for (const int threads : {2, 3}) {
        options.threads = threads;
        CHECK(search(*named.problem, options).labels == expected);
      }
    }
  }
}

TEST_CASE("another seed gives another run") {
  const MaxCut problem(torus(20));
  Options options = with_steps(200);
  const Labels first = search(problem, options).labels;
  ++options.seed;
  CHECK(search(problem, options).labels != first);
}

TEST_CASE("a run stopped anywhere resumes to the uninterrupted result") {
  const testing::ScratchFolder folder;
  for (const testing::Named& named : medium_problems()) {
    for (const Options& base : {with_steps(4000), with_steps(64, Preset::paper)}) {
      const Summary whole = search(*named.problem, base);
      for (const double share : {0.02, 0.3, 0.7}) {
        CAPTURE(named.name);
        CAPTURE(share);
        Options stopped = base;
        stopped.checkpoint = folder.path / "run";
        stopped.callbacks = {[&](const Progress& progress) {
          return progress.step < share * whole.steps ? Action::proceed : Action::stop;
        }};
        const Summary part = search(*named.problem, stopped);
        // A sparse graph's clique is proven in the first round.
        const bool is_proven = base.preset == Preset::automatic &&
                               (named.name == "sparse clique" || named.name == "weighted clique");
        CHECK(part.stop_reason == (is_proven ? StopReason::optimal : StopReason::callback));
        CHECK(part.steps > 0);
        CHECK((part.steps < whole.steps) == !is_proven);
        Options resumed;
        resumed.resume = stopped.checkpoint;
        const Summary rest = search(*named.problem, resumed);
        CHECK(rest.labels == whole.labels);
        CHECK(rest.steps == whole.steps);
        CHECK(rest.objective_before_polish == whole.objective_before_polish);
      }
    }
  }
}

TEST_CASE("callbacks watch the schedule and can stop the run") {
  const MaxCut problem(random_graph(50, 0.3, Weights::none, 1));
  Options options = with_steps(320, Preset::paper);
  options.gamma_min = -4;
  options.gamma_max = 1;
  std::vector<Progress> seen;
  options.callbacks = {[&](const Progress& progress) {
    seen.push_back(progress);
    return Action::proceed;
  }};

  SUBCASE("linear by default") {
    const Summary summary = search(problem, options);
    CHECK(summary.stop_reason == StopReason::steps);
    CHECK(seen.back().step == 320);
    CHECK(seen.back().objective == summary.objective);
    for (const Progress& progress : seen)
      CHECK(progress.gamma == doctest::Approx(-4 + 5 * progress.fraction));
  }
  SUBCASE("replaced") {
    options.schedule = [](double at, double low, double high) {
      return low + at * at * (high - low);
    };
    search(problem, options);
    CHECK(seen.size() > 10);
    for (const Progress& progress : seen) {
      CHECK(progress.gamma == doctest::Approx(-4 + 5 * std::pow(progress.fraction, 2)));
    }
  }
  SUBCASE("stopped") {
    options.callbacks.push_back(stop_at_call(3));
    const Summary summary = search(problem, options);
    CHECK(summary.stop_reason == StopReason::callback);
    CHECK(summary.steps == seen[2].step);
    CHECK(summary.objective == problem.score(summary.labels).objective);
  }
}

TEST_CASE("a run ends at its target, at a proven bound and when interrupted") {
  const MaxCut problem(random_graph(60, 0.3, Weights::none, 2));
  Options options = with_steps(1'000'000'000);
  options.target = search(problem, with_steps(2000)).objective;
  const Summary summary = search(problem, options);
  CHECK(summary.stop_reason == StopReason::target);
  CHECK(summary.objective >= *options.target);

  options.target.reset();
  CHECK(search(Coloring(torus(10), 2), options).stop_reason == StopReason::optimal);
  const std::atomic<bool> interrupt = true;
  options.interrupt = &interrupt;
  CHECK(search(problem, options).stop_reason == StopReason::interrupted);
}

TEST_CASE("a warm start never returns a worse solution") {
  for (const testing::Named& named : medium_problems()) {
    const Summary good = search(*named.problem, with_steps(3000));
    for (Options options : {with_steps(5), with_steps(5, Preset::paper)}) {
      CAPTURE(named.name);
      options.initial = good.labels;
      const double gain = search(*named.problem, options).objective - good.objective;
      CHECK((named.problem->maximizes() ? gain : -gain) >= 0);
    }
  }
  Options options;
  options.initial = {0, 1};
  CHECK_THROWS_WITH_AS(search(MaxCut(torus(3)), options),
                       "the solution has 2 values, but the problem has 9 variables", InputError);
}

TEST_CASE("options name the value and the rule that it breaks") {
  const auto complaint = [](const std::function<void(Options&)>& change) -> std::string {
    Options options;
    change(options);
    try {
      options.validate();
    } catch (const OptionError& error) {
      return error.what();
    }
    return "";
  };
  CHECK(complaint([](Options&) {}).empty());
  CHECK(complaint([](Options& o) { o.replicas = -1; }) == "replicas must be 1 or more, not -1");
  CHECK(complaint([](Options& o) { o.entropy_power = 3; }) ==
        "entropy_power must be an even number from 2 to 16, not 3");
  CHECK(complaint([](Options& o) { o.time_limit = NAN; }) ==
        "time_limit must be a positive number of seconds, not nan");
  CHECK(complaint([](Options& o) {
          o.gamma_min = 1, o.gamma_max = 0;
        }).starts_with("gamma_min must not be above"));
  CHECK(complaint([](Options& o) { o.schedule = nullptr; }).starts_with("schedule"));
}

TEST_CASE("a merge is as good as both solutions, and often better") {
  Random random(1);
  for (const testing::Named& named : testing::all_problems(12, 3, 0.15)) {
    const Domain domain = named.problem->domain();
    const Structure structure = *named.problem->structure();
    if (structure.crowding != 0) continue;
    CAPTURE(named.name);
    const auto energy = [&](const Labels& labels) {
      return structure_energy(structure, domain, labels);
    };
    int gains = 0;
    for (int trial = 0; trial < 100; ++trial) {
      const Labels first = random_labels(domain, random);
      const Labels second = random_labels(domain, random);
      Labels merged = first;
      merge_into(merged, second, structure, domain);
      const double better = std::min(energy(first), energy(second));
      CHECK(energy(merged) <= better + 1e-9);
      gains += energy(merged) < better - 1e-9 ? 1 : 0;
    }
    CHECK(gains > 0);
  }
}

TEST_CASE("a structure restricted to patches differs from the whole by a constant") {
  Random random(2);
  const Graph mesh = torus(44);
  CHECK(has_locality(*mesh.adjacency()));
  CHECK_FALSE(has_locality(*random_graph(2000, 0.004, Weights::none, 1).adjacency()));
  const std::vector<Node> free = draw_patches(*mesh.adjacency(), 50, random);
  for (const auto& [structure, values] :
       {std::pair{*MaxCut(mesh).structure(), 0}, {*Coloring(mesh, 3).structure(), 3}}) {
    const auto domain = [planes = values](std::int64_t n) {
      return planes == 0 ? binary(n) : categorical(n, planes);
    };
    Labels labels = random_labels(domain(mesh.nodes()), random);
    const Structure part = restrict_structure(structure, domain(mesh.nodes()), free, labels);
    std::vector<double> gaps;
    for (int trial = 0; trial < 3; ++trial) {
      const Labels inside = random_labels(domain(std::ssize(free)), random);
      for (std::size_t i = 0; i < free.size(); ++i) labels[free[i]] = inside[i];
      gaps.push_back(structure_energy(structure, domain(mesh.nodes()), labels) -
                     structure_energy(part, domain(std::ssize(free)), inside));
    }
    CHECK(gaps == std::vector(3, gaps[0]));
  }
}

}  // namespace pqqa
