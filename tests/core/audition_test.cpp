#include "pqqa/core/run/audition.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "../small_problems.hpp"
#include "pqqa/core/engines/flip_replicas.hpp"
#include "pqqa/core/search.hpp"
#include "scratch_folder.hpp"

namespace pqqa::testing {
namespace {

constexpr Node kRing = 40;

/// The second ring's edges weigh `heavy`.
Graph two_rings(double heavy) {
  std::vector<Edge> edges;
  for (Node node = 0; node < kRing; ++node) {
    edges.push_back({node, (node + 1) % kRing});
    edges.push_back({kRing + node, kRing + (node + 1) % kRing, heavy});
  }
  return {2 * kRing, edges};
}

/// Each new node joins the ends of random edges, so the old ones become hubs.
Graph graph_with_hubs(Node nodes) {
  Random random(1);
  std::vector<Edge> edges{{0, 1}};
  for (Node node = 2; node < nodes; ++node) {
    for (int edge = 0; edge < 6; ++edge) {
      const Edge old = edges[random.below(edges.size())];
      edges.push_back({node, random.below(2) == 0 ? old.from : old.to});
    }
  }
  return {nodes, edges};
}

TEST_CASE("hub heat scales each variable's entropy by its pull") {
  const MaxCut problem(two_rings(4));
  const Structure structure = *problem.structure();
  const auto state_after = [&](double hub_heat, double gamma) {
    const auto replicas = make_flip_replicas({.domain = problem.domain(),
                                              .rule = Settings::automatic(4).rule,
                                              .gradient = Gradient::rounded,
                                              .hub_heat = hub_heat},
                                             structure);
    replicas->start(1, {});
    replicas->advance(std::vector<Step>(10, {.gamma = gamma, .temperature = 1e-4}));
    return replicas->state(0);
  };
  const std::vector<float> heated = state_after(0.5, -12);
  const std::vector<float> light = state_after(0, -12 * std::sqrt(1 / 2.5));
  const std::vector<float> heavy = state_after(0, -12 * std::sqrt(4 / 2.5));
  CHECK(light != heavy);
  for (Node node = 0; node < 2 * kRing; ++node)
    CHECK(heated[node] == doctest::Approx((node < kRing ? light : heavy)[node]).epsilon(1e-4));
}

TEST_CASE("an audition gives each motion the same anneals, and keeps the best") {
  const Settings base = Settings::automatic(1);
  for (const bool maximizes : {false, true}) {
    for (const tuning::Motion& winner : tuning::kMotions) {
      Audition audition(/*is_held=*/true);
      const auto is_winner = [&] {
        return audition.applied_to(base).temperature == base.temperature * winner.temperature;
      };
      Budget left{2e6, 1e9};
      double winners_steps = 0;
      while (const std::optional<Round> round = audition.next(2e6, left)) {
        audition.begin(*round);
        const double objective = is_winner() == maximizes ? 11 : 10;
        audition.record({{.annealed = Candidate{{}, {objective, true}}}}, round->course.steps,
                        maximizes);
        left.steps -= static_cast<double>(round->course.steps);
        winners_steps += is_winner() ? static_cast<double>(round->course.steps) : 0;
      }
      audition.begin(Round());
      CHECK(is_winner());
      CHECK(audition.hub_heat() == winner.hub_heat);
      CHECK(2e6 - left.steps == winners_steps * tuning::kMotions.size());
      CHECK(left.steps > 0.9 * 2e6);
      CHECK_FALSE(audition.next(2e6, left));
    }
  }
}

TEST_CASE("no audition is held among even pulls, against an option, or in a short run") {
  const Settings settings = Settings::automatic(1);
  Options options{.engine = Engine::fused};
  CHECK_FALSE(needs_audition(*MaxCut(two_rings(1)).structure(), settings, options));
  CHECK(needs_audition(*MaxCut(two_rings(4)).structure(), settings, options));
  options.gamma_min = -3;
  CHECK_FALSE(needs_audition(*MaxCut(two_rings(4)).structure(), settings, options));
  CHECK_FALSE(Audition(/*is_held=*/true).next(1000, {1000, 1e9}));
}

TEST_CASE("a run stopped during or after its audition resumes to the uninterrupted result") {
  const ScratchFolder folder;
  const MaxCut problem(graph_with_hubs(1500));
  Options options;
  options.steps = 30'000;
  options.replicas = 2;
  options.polish = false;
  const Summary whole = search(problem, options);
  REQUIRE(whole.options.temperature != Dynamics().temperature);
  for (const std::int64_t stop : {300, 800, 1500, 10'000}) {
    CAPTURE(stop);
    options.checkpoint = folder.path / "run";
    options.callbacks = {[&](const Progress& progress) {
      return progress.step < stop ? Action::proceed : Action::stop;
    }};
    REQUIRE(search(problem, options).steps < whole.steps);
    Options resumed;
    resumed.resume = options.checkpoint;
    const Summary rest = search(problem, resumed);
    CHECK(rest.labels == whole.labels);
    CHECK(rest.options.temperature == whole.options.temperature);
  }
}

}  // namespace
}  // namespace pqqa::testing
