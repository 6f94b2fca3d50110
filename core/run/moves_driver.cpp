#include "pqqa/core/run/moves_driver.hpp"

#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/tuning/run.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

class MovesDriver final : public Driver {
 public:
  explicit MovesDriver(const Options& options) : options_(options) {}

  [[nodiscard]] int default_replicas(bool /*has_locality*/) const override {
    return replica_per_thread(tuning::kCostlyStepWork, options_);
  }
  [[nodiscard]] std::int64_t default_steps() const override {
    return static_cast<std::int64_t>(tuning::kPaperSteps);
  }
  void require_memory(const ReplicaSetup& setup) const override {
    require_replica_memory(setup, 1);
  }
  Settings prepare(const std::optional<Settings>& /*own*/,
                   const std::function<Control()>& /*allowance*/) override {
    return unmeasured_settings(options_.preset);
  }
  [[nodiscard]] bool calls_in_parallel() const override { return true; }

  // Only rounds with an anneal ask for these.
  [[nodiscard]] std::unique_ptr<Replicas> make_replicas(const ReplicaSetup& /*setup*/) override {
    throw Error("a search by moves has no replicas to anneal");
  }
  [[nodiscard]] std::int64_t batch_steps(int /*replicas*/) const override { return 1; }
  [[nodiscard]] int replicas_to_finish() const override { return 0; }
  [[nodiscard]] double polish_work_per_step(std::int64_t /*tasks*/) const override { return 0; }

 private:
  const Options& options_;
};

}  // namespace

std::unique_ptr<Driver> make_moves_driver(const Options& options) {
  return std::make_unique<MovesDriver>(options);
}

}  // namespace pqqa
