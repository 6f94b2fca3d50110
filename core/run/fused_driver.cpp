#include "pqqa/core/run/fused_driver.hpp"

#include <algorithm>

#include "pqqa/core/engines/fused.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/run/structure_pull.hpp"
#include "pqqa/core/run/terrain.hpp"
#include "pqqa/core/tuning/run.hpp"

namespace pqqa {
namespace {

class FusedDriver final : public Driver {
 public:
  FusedDriver(const Problem& problem, const Structure& structure, const Options& options,
              bool is_thread_safe)
      : problem_(problem),
        structure_(structure),
        options_(options),
        domain_(problem.domain()),
        work_(step_work(domain_, &structure)),
        is_thread_safe_(is_thread_safe) {}

  [[nodiscard]] int default_replicas(bool has_locality) const override {
    const bool decomposes = problem_.decomposes(options_);
    if (options_.preset == Preset::paper && !decomposes) {
      return work_ < tuning::kSmallStepWork && !domain_.is_binary() ? tuning::kMorePaperReplicas
                                                                    : tuning::kPaperReplicas;
    }
    if (!decomposes && !has_locality && domain_.is_binary() && structure_.crowding == 0 &&
        domain_.variables() >= tuning::kSelfAveraging) {
      return 1;
    }
    return replica_per_thread(work_, options_);
  }

  [[nodiscard]] std::int64_t default_steps() const override {
    if (options_.preset == Preset::paper) return short_run_steps(problem_, options_);
    if (problem_.decomposes(options_)) return tuning::kLeastFusedSteps;
    const double affordable = tuning::kLongestRunWork / work_ / share_of(options_).largest;
    const double wanted =
        tuning::kLeastFusedSteps + tuning::kFusedStepsPerVariable * domain_.variables();
    return static_cast<std::int64_t>(std::min(wanted, std::max(affordable, tuning::kPaperSteps)));
  }

  [[nodiscard]] std::int64_t batch_steps(int replicas) const override {
    if (options_.device != "cpu") return tuning::kDeviceBatch;
    const double batch_work =
        options_.preset == Preset::paper ? tuning::kPaperBatchWork : tuning::kBatchWork;
    return static_cast<std::int64_t>(std::max(batch_work / (work_ * replicas), 1.0));
  }

  void require_memory(const ReplicaSetup& setup) const override { require_fused_memory(setup); }

  Settings prepare(const std::optional<Settings>& own,
                   const std::function<Control()>& allowance) override {
    if (own || options_.preset == Preset::paper) return own.value_or(Settings::paper());
    Control control = allowance();
    const auto entries = static_cast<double>(domain_.cells() + structure_.pattern->arcs());
    if (control.stopped() || 1e9 * control.seconds_left() < tuning::kLeastMeasuringWork * entries) {
      return hasty_settings();
    }
    return measure_settings(terrain_of(structure_, domain_), control);
  }

  [[nodiscard]] std::unique_ptr<Replicas> make_replicas(const ReplicaSetup& setup) override {
    if (setup.on_cpu) return make_fused_replicas(setup, structure_);
    require_fused_memory(setup);
    return tensor_backend().device_replicas(setup, structure_);
  }

  [[nodiscard]] bool calls_in_parallel() const override { return is_thread_safe_; }
  [[nodiscard]] int replicas_to_finish() const override { return tuning::kFusedFinishers; }
  [[nodiscard]] double polish_work_per_step(std::int64_t /*tasks*/) const override { return work_; }

 private:
  [[nodiscard]] Settings hasty_settings() const {
    const double pull = structure_pull(structure_, domain_);
    return Settings::automatic(pull > 0 ? pull : 1,
                               domain_.is_binary() ? Dynamics() : Dynamics::categorical());
  }

  const Problem& problem_;
  const Structure& structure_;
  const Options& options_;
  Domain domain_;
  double work_;
  bool is_thread_safe_;
};

}  // namespace

std::unique_ptr<Driver> make_fused_driver(const Problem& problem, const Structure& structure,
                                          const Options& options, bool is_thread_safe) {
  return std::make_unique<FusedDriver>(problem, structure, options, is_thread_safe);
}

bool has_fused_kernels(const Options& options) {
  return options.device == "cpu" || tensor_backend().has_device_kernels();
}

}  // namespace pqqa
