#include "pqqa/core/run/prepare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "pqqa/core/formula/audit.hpp"
#include "pqqa/core/formula/passes.hpp"
#include "pqqa/core/formula_problem.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/choose_engine.hpp"
#include "pqqa/core/run/compilation.hpp"
#include "pqqa/core/run/patches.hpp"
#include "pqqa/core/run/rounds.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/solutions/structure_energy.hpp"
#include "pqqa/core/team.hpp"
#include "pqqa/core/tuning/specialists.hpp"

namespace pqqa {
namespace {

class Search {
 public:
  Search(const Problem& problem, Options options, Control& control, Persistence persistence,
         Tracer* tracer, std::string distrust)
      : options_(std::move(options)),
        control_(control),
        persistence_(std::move(persistence)),
        tracer_(tracer),
        distrust_(std::move(distrust)),
        own_settings_(problem.settings(options_.preset)),
        working_(problem, chosen_penalty(own_settings_, options_)) {
    if (options_.preset == Preset::paper) options_.polish = false;
    // Reductions keep only some of the optima, and cooperation herds the replicas towards one.
    if (options_.preset == Preset::paper || options_.solutions > 1) {
      options_.reduce = options_.cooperate = false;
    }
  }

  Summary run() {
    find_first_solution();
    reduce();
    find_engine();
    choose_sizes();
    choose_settings();

    const RunContext run = context();
    Reporter reporter(run);
    Rounds rounds(run, reporter,
                  working_.is_reduced()
                      ? make_candidate(working_.problem(), working_.restrict(first_.labels))
                      : first_,
                  !options_.initial.empty());
    const Persistence::Transfer state = [&](Archive& archive) { rounds.transfer(archive); };
    const std::function best = [&] { return working_.lift(rounds.incumbents().best().labels); };
    persistence_.resume(state, options_);
    if (working_.problem().domain().variables() == 0) control_.stop(StopReason::optimal);
    if (!has_time_for(kPassesPerRound) || !has_time_to_start())
      control_.stop(StopReason::time_limit);

    const double began = control_.seconds();
    control_.set_heartbeat([&] { reporter.notify(); });
    const std::shared_ptr<void> until_the_end(nullptr,
                                              [&](void* /*none*/) { control_.set_heartbeat({}); });
    rounds.run([&](bool last) { persistence_.save(state, best, options_, control_, last); });
    Summary summary = summarise(rounds, reporter.timing(), control_.seconds() - began);
    summary.bound = final_bound(run.bound, summary);
    return summary;
  }

 private:
  static constexpr double kPassesPerRound = 20;

  [[nodiscard]] const Structure* structure() const { return choice_.structure.get(); }

  [[nodiscard]] RunContext context() const {
    const bool is_saved = !options_.checkpoint.empty() || !options_.resume.empty();
    return {.problem = working_.problem(),
            .structure = structure(),
            .driver = *choice_.driver,
            .options = options_,
            .settings = settings_,
            .control = control_,
            .tracer = tracer_,
            .offset = working_.offset(),
            .bound = bound(),
            .has_locality = has_locality_,
            .fit_to_time = options_.time_limit && !(options_.steps && is_saved),
            .holds_audition = holds_audition(),
            .specialists = specialists(),
            .audit = [this](const Labels& labels) {
              if (choice_.recorded != nullptr) audit(*choice_.recorded, *choice_.formula, {labels});
            }};
  }

  [[nodiscard]] bool holds_audition() const {
    return structure() != nullptr && working_.problem().domain().is_binary() &&
           !working_.problem().decomposes(options_) && !choice_.driver->learns() &&
           persistence_.version() > 1 && may_prepare(tuning::kPassesForSpecialists) &&
           needs_audition(*structure(), settings_, options_);
  }

  /// They are local searches that build on each other's answers, and take some passes to set up.
  [[nodiscard]] std::vector<Specialist> specialists() const {
    const bool are_wanted = options_.polish && options_.cooperate && options_.steps != 0 &&
                            options_.engine == Engine::fused && options_.device == "cpu" &&
                            persistence_.version() > 1 &&
                            may_prepare(tuning::kPassesForSpecialists);
    const Problem& problem = working_.problem();
    const Node most = has_locality_ ? tuning::kLargestLocalContest : tuning::kLargestContest;
    const bool may_pay = problem.decomposes(options_) || problem.domain().variables() <= most;
    return are_wanted && may_pay ? problem.specialists(settings_) : std::vector<Specialist>();
  }

  /// A shared state only fits a problem that is prepared the same way whatever the clock says.
  Control preparation_control(double share_of_time) {
    if (persistence_.is_shared()) return Control(Options());
    return Control(&control_, share_of_time * control_.seconds_left());
  }

  /// Whether the time limit leaves room for so many passes over the instance.
  [[nodiscard]] bool has_time_for(double passes) const {
    return control_.seconds_left() > passes * pass_seconds_;
  }
  [[nodiscard]] bool has_time_to_start() const {
    return control_.seconds_left() >
           starting_seconds(working_.problem(), structure(), settings_, options_);
  }
  [[nodiscard]] bool may_prepare(double passes) const {
    return persistence_.is_shared() || has_time_for(passes);
  }

  void find_first_solution() {
    const Problem& problem = working_.whole();
    if (!options_.initial.empty()) problem.domain().check(options_.initial);
    first_ = make_candidate(problem,
                            options_.initial.empty() ? problem.first_solution() : options_.initial);
    if (!options_.time_limit || control_.seconds_left() <= 0) return;
    // Finishing takes some passes that cannot be cut short; one more score tells how long one is.
    // That of all zeros can skip most of the instance.
    Random random(0);
    const bool is_blank = std::ranges::count(first_.labels, 0) == std::ssize(first_.labels);
    const Labels typical = is_blank ? random_labels(problem.domain(), random) : first_.labels;
    const double began = control_.seconds();
    (void)problem.score(typical);
    pass_seconds_ = control_.seconds() - began;
    control_.reserve(12 * pass_seconds_);
  }

  void reduce() {
    Control control = preparation_control(1);
    if (options_.reduce && may_prepare(200)) working_.reduce(control);
    if (working_.is_reduced()) own_settings_ = working_.problem().settings(options_.preset);
  }

  void find_engine() {
    constexpr double kShareOfTime = 0.75;
    Control control = preparation_control(kShareOfTime);
    choice_ =
        choose_engine(working_, options_,
                      {persistence_.version(), control, distrust_, may_prepare(kPassesPerRound)});
    if (!own_settings_ && working_.is_reduced())
      own_settings_ = working_.problem().settings(options_.preset);
  }

  void choose_sizes() {
    const Problem& problem = working_.problem();
    has_locality_ = can_merge(problem, structure(), options_) && may_prepare(20) &&
                    has_locality(*structure()->pattern);
    const int processes = options_.team != nullptr ? options_.team->size() : 1;
    if (!options_.replicas) {
      const int own = default_replicas(problem, *choice_.driver, has_locality_, options_);
      options_.replicas = processes * static_cast<int>(control_.largest(own));
    }
    if (*options_.replicas < processes) {
      throw OptionError("replicas", fmt::format("must be at least the {} processes, not {}",
                                                processes, *options_.replicas));
    }
    if (!options_.steps && !options_.time_limit) options_.steps = choice_.driver->default_steps();
    // An attempt anneals only parts of the problem, but each replica's solutions are kept.
    const Settings base = own_settings_.value_or(unmeasured_settings(options_.preset));
    ReplicaSetup setup = replica_setup(problem, overridden(base, options_), options_);
    if (problem.decomposes(options_)) setup.domain = binary(setup.domain.variables());
    choice_.driver->require_memory(setup);
  }

  void choose_settings() {
    constexpr double kShareOfTime = 0.25;
    const auto allowance = [&] { return preparation_control(kShareOfTime); };
    settings_ = overridden(choice_.driver->prepare(own_settings_, allowance), options_);
  }

  [[nodiscard]] std::optional<double> bound() const {
    const Problem& problem = working_.problem();
    const bool runs_to_the_end = options_.preset == Preset::paper && !problem.decomposes(options_);
    if (runs_to_the_end || !has_time_for(100)) return std::nullopt;
    const std::optional<double> own = problem.bound();
    return own ? own : choice_.driver->bound();
  }

  [[nodiscard]] std::optional<double> final_bound(std::optional<double> bound,
                                                  const Summary& summary) const {
    const auto tighter = [&](double one, double other) {
      return working_.whole().maximizes() ? std::min(one, other) : std::max(one, other);
    };
    if (const std::optional<double> proven = choice_.driver->bound())
      bound = tighter(bound.value_or(*proven), *proven);
    if (bound) *bound += working_.offset();
    const bool is_met = summary.stop_reason == StopReason::optimal ||
                        (bound && tighter(*bound, summary.objective) == *bound);
    return summary.feasible && is_met ? summary.objective : bound;
  }

  [[nodiscard]] Candidate lifted(const Candidate& candidate) const {
    if (!working_.is_reduced()) return candidate;
    return make_candidate(working_.whole(), working_.lift(candidate.labels));
  }

  /// The best solution first, and then the others of the pool.
  [[nodiscard]] std::vector<Candidate> solutions(const Rounds& rounds) const {
    Pool pool(working_.whole(), options_);
    pool.add(lifted(rounds.incumbents().best()));
    if (working_.is_reduced() && options_.preset == Preset::automatic) pool.add(first_);
    for (const Candidate& member : rounds.pool().members()) {
      if (member.score.feasible || !pool.members().front().score.feasible) pool.add(lifted(member));
    }
    return pool.members();
  }

  /// Fills in the solution's energy, and what stands in the way of one that is not feasible.
  void describe(Summary& summary) const {
    const Problem& problem = working_.whole();
    if (const auto* model = dynamic_cast<const FormulaProblem*>(&problem)) {
      summary.energy = problem.maximizes() ? -summary.objective : summary.objective;
      if (!summary.feasible) summary.violations = model->violations(summary.labels);
      return;
    }
    if (options_.engine == Engine::automatic) {  // No engine has run, and none is loaded for this.
      summary.energy = summary.objective;
      return;
    }
    const std::optional<Structure> whole =
        working_.is_reduced() ? problem.structure() : std::nullopt;
    if (const Structure* known = whole ? &*whole : working_.is_reduced() ? nullptr : structure()) {
      summary.energy = structure_energy(*known, problem.domain(), summary.labels);
      return;
    }
    const compiled::Formula* own =
        choice_.recorded == nullptr && !working_.is_reduced() ? choice_.formula.get() : nullptr;
    summary.energy = own != nullptr
                         ? compiled::values_at(*own, summary.labels)[own->objective]
                         : tensor_backend().scores(problem, {summary.labels}).front().objective;
    if (summary.feasible) return;
    summary.violations = own != nullptr ? compiled::list_violations(*own, summary.labels)
                                        : tensor_backend().violations(problem, summary.labels);
    summary.conflicts = choice_.driver->conflicts();
    std::erase_if(summary.conflicts, [](const Conflict& conflict) { return conflict.share == 0; });
    std::ranges::stable_sort(summary.conflicts, std::greater(), &Conflict::share);
    double total = 0;
    for (const Conflict& conflict : summary.conflicts) total += conflict.share;
    for (Conflict& conflict : summary.conflicts) conflict.share /= total;
  }

  Summary summarise(const Rounds& rounds, const Timing& timing, double seconds) {
    const Problem& problem = working_.whole();
    Summary summary;
    summary.solutions = solutions(rounds);
    const Candidate& best = summary.solutions.front();
    summary.labels = best.labels;
    summary.objective = summary.objective_before_polish = best.score.objective;
    summary.feasible = best.score.feasible;
    if (options_.polish) {
      const Score annealed = lifted(rounds.incumbents().best_annealed()).score;
      summary.objective_before_polish =
          (beats(problem, first_.score, annealed) ? first_.score : annealed).objective;
    }
    describe(summary);
    summary.rule = choice_.driver->rule(settings_, options_);
    summary.engine_note = choice_.note;
    summary.stop_reason = control_.reason().value_or(StopReason::steps);
    summary.steps = rounds.steps();
    summary.options = filled(options_, rounds.settings());
    summary.seconds = timing;
    summary.seconds.anneal = seconds - summary.seconds.polish;
    summary.seconds.total = control_.seconds();
    return summary;
  }

  Options options_;
  Control& control_;
  Persistence persistence_;
  Tracer* tracer_;
  std::string distrust_;
  std::optional<Settings> own_settings_;
  WorkingProblem working_;
  Choice choice_;
  Settings settings_;
  Candidate first_;
  bool has_locality_ = false;
  double pass_seconds_ = 0;
};

}  // namespace

Summary prepare_and_run(const Problem& problem, Options options, Control& control,
                        Persistence persistence, Tracer* tracer) {
  try {
    return Search(problem, options, control, persistence, tracer, "").run();
  } catch (const compiled::Uncompilable& cause) {
    // A solution has shown the recording to be wrong, so the run starts again without it.
    return Search(problem, std::move(options), control, std::move(persistence), tracer,
                  std::string("the energy ") + cause.what())
        .run();
  }
}

}  // namespace pqqa
