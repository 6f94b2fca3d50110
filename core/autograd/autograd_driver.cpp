#include "pqqa/core/autograd/autograd_driver.hpp"

#include <algorithm>

#include "pqqa/core/autograd/autograd_source.hpp"
#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/measure.hpp"
#include "pqqa/core/autograd/multiplier_replicas.hpp"
#include "pqqa/core/autograd/openmp.hpp"
#include "pqqa/core/autograd/paper_replicas.hpp"
#include "pqqa/core/autograd/saddle.hpp"
#include "pqqa/core/autograd/tensor_replicas.hpp"
#include "pqqa/core/engines/lockstep_replicas.hpp"
#include "pqqa/core/formula/motion.hpp"
#include "pqqa/core/run/gradient_driver.hpp"
#include "pqqa/core/run/overrides.hpp"
#include "pqqa/core/tuning/run.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

class AutogradDriver final : public GradientDriver {
 public:
  AutogradDriver(const Problem& problem, const Structure* structure, const Options& options,
                 int version)
      : GradientDriver(problem, structure, options),
        has_structure_(structure != nullptr),
        version_(version) {}

  Settings prepare(const std::optional<Settings>& own,
                   const std::function<Control()>& allowance) override {
    const Settings base = own.value_or(unmeasured_settings(options_.preset));
    out_of_time_ = allowance().stopped();
    if (out_of_time_) return base;
    if (!own && wants_multipliers()) {
      Control control = allowance();
      saddle_.emplace(problem_, control);
      return compiled::Motion().as_settings();
    }
    if (!has_structure_ && options_.gradient.value_or(base.gradient) == Gradient::rounded) {
      Control control = allowance();
      landscape().correct_gradients(control);
    }
    if (own || options_.preset == Preset::paper) return base;
    Control control = allowance();
    return measure_settings(landscape(), control);
  }

  [[nodiscard]] std::unique_ptr<Replicas> make_replicas(const ReplicaSetup& setup) override {
    require_memory(setup);
    if (saddle_) return make_multiplier_replicas(setup, *saddle_, landscape());
    if (options_.preset == Preset::paper && version_ > 1 && is_published_method(setup)) {
      return make_paper_replicas(setup, landscape());
    }
    if (!setup.on_cpu || setup.map != Map::clamp) return make_tensor_replicas(setup, landscape());
    return make_autograd_replicas(setup, landscape());
  }

  [[nodiscard]] Rule rule(const Settings& settings, const Options& options) const override {
    return saddle_ ? Rule::primal_dual : Driver::rule(settings, options);
  }

  /// Multipliers start anew with each anneal, and need a long one.
  [[nodiscard]] std::optional<Pick> pick(const Outlook& outlook,
                                         Random& /*random*/) const override {
    if (!saddle_) return std::nullopt;
    const double steps = std::min(outlook.spent, outlook.total * tuning::kLongestRoundShare);
    return Pick{0, /*starts_at_best=*/false, std::max(steps, tuning::kShortestRelaxedAnneal)};
  }

  /// A run that had no time to measure the landscape has none to learn either.
  [[nodiscard]] bool learns() const override { return !out_of_time_ && landscape().adapts(); }

  void learn(const Replicas& ended) override {
    const std::vector<Labels> ends = note_ends(ended);
    if (!saddle_) landscape().reweigh(ends, options_.team);
  }

  void transfer(Archive& archive) override { archive(landscape()); }

 private:
  /// Otherwise each constraint is a penalty with one weight, under the method's own steps. Those
  /// are also what holds a permutation together, and end nearer an optimum without a polish.
  [[nodiscard]] bool wants_multipliers() const {
    return options_.preset == Preset::automatic && version_ > 1 && domain_.variables() > 0 &&
           options_.polish && !annealer_override(options_) &&
           !domain_.has(Block::Kind::permutation) && !problem_.decomposes(options_) &&
           landscape().adapts();
  }

  /// Made on first use, after the memory has been checked.
  Landscape& landscape() const {
    if (!landscape_) landscape_.emplace(problem_);
    return *landscape_;
  }

  bool has_structure_;
  int version_;
  bool out_of_time_ = false;
  BorrowedCrew crew_{run_on_openmp_threads};
  mutable std::optional<Landscape> landscape_;
  std::optional<Saddle> saddle_;
};

}  // namespace

std::unique_ptr<Driver> make_autograd_driver(const Problem& problem, const Structure* structure,
                                             const Options& options, int version) {
  return std::make_unique<AutogradDriver>(problem, structure, options, version);
}

std::unique_ptr<Replicas> make_autograd_replicas(const ReplicaSetup& setup,
                                                 const Landscape& landscape) {
  return make_lockstep_replicas(setup, make_autograd_source(setup, landscape));
}

}  // namespace pqqa
