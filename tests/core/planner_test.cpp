#include "pqqa/core/run/planner.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

namespace pqqa {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();
constexpr PlanRules kOrdinary{.variables = 500, .reheats = true, .shortest_anneal = 100};

/// An engine that leaves all to the planner, or else always picks the same round.
class PickingDriver final : public Driver {
 public:
  explicit PickingDriver(std::optional<Pick> wanted) : wanted_(wanted) {}

  [[nodiscard]] std::optional<Pick> pick(const Outlook&, Random&) const override { return wanted_; }

  // The planner asks for none of these.
  [[nodiscard]] int default_replicas(bool) const override { return 0; }
  [[nodiscard]] std::int64_t default_steps() const override { return 0; }
  [[nodiscard]] std::int64_t batch_steps(int) const override { return 0; }
  void require_memory(const ReplicaSetup&) const override {}
  Settings prepare(const std::optional<Settings>&, const std::function<Control()>&) override {
    return {};
  }
  [[nodiscard]] std::unique_ptr<Replicas> make_replicas(const ReplicaSetup&) override { return {}; }
  [[nodiscard]] bool calls_in_parallel() const override { return false; }
  [[nodiscard]] int replicas_to_finish() const override { return 0; }
  [[nodiscard]] double polish_work_per_step(std::int64_t) const override { return 0; }

 private:
  std::optional<Pick> wanted_;
};

struct Played {
  RoundKind kind;
  std::int64_t steps;
  double reheat;

  bool operator==(const Played&) const = default;
};

/// Plays a planner's rounds on a machine whose steps all take the same time.
struct Playout {
  Planner planner;
  Budget left;
  double step_seconds = 1e-5;
  std::int64_t improving_rounds = 0;
  std::optional<Pick> pick;

  std::vector<Played> run(std::size_t most_rounds = 10'000) {
    std::vector<Played> rounds;
    while (left.steps > 0 && left.seconds >= step_seconds && rounds.size() < most_rounds) {
      const Round round = planner.next(left, PickingDriver(pick), Random(planner.rounds()));
      const double steps = std::min(static_cast<double>(round.course.steps),
                                    std::ceil(round.course.seconds / step_seconds));
      rounds.push_back({round.kind, static_cast<std::int64_t>(steps), round.course.reheat});
      planner.record(round, rounds.back().steps, steps * step_seconds,
                     planner.rounds() < improving_rounds);
      left = {left.steps - steps, left.seconds - steps * step_seconds};
    }
    return rounds;
  }
};

std::vector<Played> play(const PlanRules& rules, double steps) {
  return Playout{Planner(rules), {steps, kNoLimit}}.run();
}

double steps_of(const std::vector<Played>& rounds, RoundKind kind) {
  double steps = 0;
  for (const Played& round : rounds)
    steps += round.kind == kind ? static_cast<double>(round.steps) : 0;
  return steps;
}

/// The ordinary rules, and then with each of the others switched in turn.
std::vector<PlanRules> all_rules() {
  std::vector<PlanRules> all{kOrdinary};
  for (const auto rule :
       {&PlanRules::single_anneal, &PlanRules::anneals, &PlanRules::decomposes, &PlanRules::reheats,
        &PlanRules::has_locality, &PlanRules::has_initial, &PlanRules::learns_weights}) {
    all.emplace_back(kOrdinary).*rule = !(kOrdinary.*rule);
  }
  return all;
}

}  // namespace

TEST_CASE("a plan spends exactly its steps, in rounds that are not empty, whatever the clock") {
  for (const PlanRules& rules : all_rules()) {
    for (const double budget : {1, 99, 1234, 500'001}) {
      CAPTURE(budget);
      Playout slow{Planner(rules), {budget, kNoLimit}, /*step_seconds=*/3};
      const std::vector<Played> rounds = slow.run();
      CHECK(slow.planner.steps() == budget);
      CHECK(std::ranges::min(rounds, {}, &Played::steps).steps >= 1);
      CHECK(rounds == play(rules, budget));
    }
  }
}

TEST_CASE("a plan fills its time limit, and answers within the first tenth") {
  for (const double step_seconds : {1e-6, 1e-4, 0.1}) {
    CAPTURE(step_seconds);
    Playout playout{Planner(kOrdinary), {kNoLimit, 10}, step_seconds};
    const auto first = static_cast<double>(playout.run().front().steps);
    CHECK(first * step_seconds <= 1 + step_seconds);
    CHECK(std::abs(playout.left.seconds) <= step_seconds);
  }
}

TEST_CASE("the paper's plan is one anneal, which leaves the polish its share of the time") {
  const PlanRules paper{.single_anneal = true, .polish_share = 0.25};
  CHECK(play(paper, 3000) == std::vector<Played>{{RoundKind::fresh, 3000, 0}});
  CHECK(Planner(paper).next({kNoLimit, 10}, PickingDriver({}), Random(0)).course.seconds == 8);
}

TEST_CASE("a small instance gets many fresh anneals, and a huge one a single long one") {
  const std::vector<Played> small = play(kOrdinary, 1e6);
  CHECK(std::ranges::count(small, RoundKind::fresh, &Played::kind) >= 16);
  CHECK(steps_of(small, RoundKind::reheat) / steps_of(small, RoundKind::fresh) ==
        doctest::Approx(0.2).epsilon(0.02));

  const std::vector<Played> huge = play({.variables = 1'000'000, .shortest_anneal = 100}, 1e6);
  CHECK(steps_of(huge, RoundKind::fresh) == 1e6);
  CHECK(huge.back().steps > 9e5);
}

TEST_CASE("the user's solution is built on for the first quarter") {
  const PlanRules rules{.variables = 500, .has_initial = true, .shortest_anneal = 100};
  const std::vector<Played> rounds = play(rules, 1e5);
  std::int64_t spent = rounds.front().steps;  // the anneal that tells what a step costs
  for (const Played& round : std::span(rounds).subspan(1)) {
    CHECK(round.kind == (spent < 25'000 ? RoundKind::reheat : RoundKind::fresh));
    spent += round.steps;
  }
}

TEST_CASE("patches go on for as long as they gain") {
  PlanRules mesh = kOrdinary;
  mesh.has_locality = true;
  const auto fresh_anneals = [&](std::int64_t improving_rounds) {
    Playout playout{Planner(mesh), {1e5, kNoLimit}, 1e-5, improving_rounds};
    return std::ranges::count(playout.run(), RoundKind::fresh, &Played::kind);
  };
  CHECK(fresh_anneals(1'000'000) == 2);
  CHECK(fresh_anneals(0) > 4);
}

TEST_CASE("a problem that decomposes only proposes, and a run of no steps only polishes") {
  CHECK(steps_of(play({.decomposes = true}, 5000), RoundKind::propose) == 5000);
  CHECK(steps_of(play({.anneals = false}, 5000), RoundKind::polish) == 5000);
}

TEST_CASE("an engine's picks are followed, but leave no short round over") {
  Playout playout{Planner(kOrdinary), {1000, kNoLimit}};
  playout.pick = Pick{.method = 3, .starts_at_best = true, .steps = 320};
  CHECK(playout.planner.next(playout.left, PickingDriver(playout.pick), Random(0)).method == 3);
  const RoundKind kind = RoundKind::reheat;
  CHECK(playout.run() == std::vector<Played>{{kind, 320, 0}, {kind, 320, 0}, {kind, 360, 0}});
}

TEST_CASE("a planner restored from its archive plans the same rounds") {
  for (const PlanRules& rules : all_rules()) {
    for (const int played : {2, 3, 7}) {
      Playout first{Planner(rules), {kNoLimit, 5}};
      first.run(played);
      Archive saved;
      saved(first.planner);
      Playout second{Planner(rules), first.left};
      Archive(saved.bytes())(second.planner);
      CHECK(second.run() == first.run());
    }
  }
}

}  // namespace pqqa
