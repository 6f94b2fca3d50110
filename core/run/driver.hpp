#pragma once

#include <memory>
#include <optional>

#include "pqqa/core/control.hpp"
#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa {

/// Where a run stands, in steps.
struct Outlook {
  double spent;
  double total;            // as far as can be told
  bool builds_on_initial;  // whether the user's own solution is still to be improved first
};

/// The next round of an engine that has methods of its own.
struct Pick {
  int method;
  bool starts_at_best;
  double steps;
};

/// One engine, bound to one problem and the run's options: everything about a run that depends on
/// which engine it is. Work is counted in rough nanoseconds, and no answer depends on a clock.
class Driver {
 public:
  virtual ~Driver() = default;

  /// For a run on the CPU that anneals the whole problem, or gives each replica an Attempt.
  [[nodiscard]] virtual int default_replicas(bool has_locality) const = 0;
  /// For a run without a time limit, once its replicas are known.
  [[nodiscard]] virtual std::int64_t default_steps() const = 0;
  /// How many steps of so many replicas to take between looks at the clock.
  [[nodiscard]] virtual std::int64_t batch_steps(int replicas) const = 0;
  /// Throws InputError if the replicas cannot fit in memory.
  virtual void require_memory(const ReplicaSetup& setup) const = 0;

  /// Learns what it needs about the energy, and returns the settings before the options' overrides.
  /// `own` are the problem's. Each measurement asks `allowance` for a control of its own.
  virtual Settings prepare(const std::optional<Settings>& own,
                           const std::function<Control()>& allowance) = 0;
  [[nodiscard]] virtual std::unique_ptr<Replicas> make_replicas(const ReplicaSetup& setup) = 0;

  [[nodiscard]] virtual Rule rule(const Settings& settings, const Options& options) const {
    if (settings.rule.adaptive) return Rule::adamw;
    return options.update == Update::langevin ? Rule::langevin : Rule::momentum;
  }
  /// An objective that no feasible solution beats, where the engine knows one. It may get tighter
  /// with each learn().
  [[nodiscard]] virtual std::optional<double> bound() const { return std::nullopt; }

  /// Without one, the planner decides.
  [[nodiscard]] virtual std::optional<Pick> pick(const Outlook& /*outlook*/,
                                                 Random& /*random*/) const {
    return std::nullopt;
  }
  /// Called before the replicas start on a picked round, with the run's best solution.
  virtual void begin(int /*method*/, const Labels& /*best*/) {}

  /// Whether its own search makes the generic polish needless.
  [[nodiscard]] virtual bool has_own_moves() const { return false; }
  /// Whether the problem's methods may be called from several threads at once.
  [[nodiscard]] virtual bool calls_in_parallel() const = 0;
  /// Of many replicas only the leaders are worth a polish: so many.
  [[nodiscard]] virtual int replicas_to_finish() const = 0;
  /// What one step is worth to each of `tasks` polishes.
  [[nodiscard]] virtual double polish_work_per_step(std::int64_t tasks) const = 0;

  /// Whether it learns from each fresh or picked round, and so needs many.
  [[nodiscard]] virtual bool learns() const { return false; }
  virtual void learn(const Replicas& /*ended*/) {}
  /// How often it has seen each constraint violated, in any unit.
  [[nodiscard]] virtual std::vector<Conflict> conflicts() const { return {}; }
  /// Saves or restores what it has learnt.
  virtual void transfer(Archive& /*archive*/) {}
};

/// The settings of a problem that has none, where nothing is measured.
inline Settings unmeasured_settings(Preset preset) {
  return preset == Preset::paper ? Settings::paper() : Settings::automatic(1);
}

}  // namespace pqqa
