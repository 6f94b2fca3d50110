#include "pqqa/core/run/compiled_driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pqqa/core/engines/compiled_replicas.hpp"
#include "pqqa/core/formula/portfolio.hpp"
#include "pqqa/core/run/exchange.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/tuning/run.hpp"
#include "pqqa/optim/support/memory.hpp"

namespace pqqa {
namespace {

constexpr int kMethodCount = tuning::kMethods.size();

class CompiledDriver final : public Driver {
 public:
  CompiledDriver(compiled::Formula formula, const Options& options, Trust trust)
      : program_(std::move(formula)),
        options_(options),
        trust_(trust),
        work_(program_.step_work()),
        pass_(program_.space.formula.pass_work()) {}

  [[nodiscard]] int default_replicas(bool /*has_locality*/) const override {
    return std::min(replica_per_thread(work_, options_), options_.time_limit && !options_.steps
                                                             ? *options_.threads
                                                             : tuning::kCompiledReplicas);
  }

  [[nodiscard]] std::int64_t default_steps() const override {
    const double wanted = tuning::kLeastCompiledSteps +
                          tuning::kCompiledStepsPerInput * program_.space.formula.first_unit();
    const double affordable = tuning::kLongestRunWork / work_ / share_of(options_).largest;
    return static_cast<std::int64_t>(
        std::min(wanted, std::max(affordable, tuning::kLeastCompiledSteps)));
  }

  [[nodiscard]] std::int64_t batch_steps(int /*replicas*/) const override {
    return static_cast<std::int64_t>(std::max(tuning::kBatchWork / work_, 1.0));
  }

  void require_memory(const ReplicaSetup& setup) const override {
    constexpr double kBytesPerNode = 220;
    pqqa::require_memory(kBytesPerNode * program_.space.formula.nodes() * setup.replicas,
                         fmt::format("searching {} replicas of {} variables", setup.replicas,
                                     setup.domain.variables()));
  }

  Settings prepare(const std::optional<Settings>& own,
                   const std::function<Control()>& /*allowance*/) override {
    campaign_.lessons.assign(share_of(options_).count, compiled::Lessons(program_.space));
    Settings settings = motion_.as_settings();
    if (own) settings.penalty = own->penalty;
    const Settings chosen = overridden(settings, options_);
    motion_ = {chosen.rule.learning_rate, chosen.temperature, chosen.gamma_min, chosen.gamma_max};
    return settings;
  }

  [[nodiscard]] std::unique_ptr<Replicas> make_replicas(const ReplicaSetup& setup) override {
    return make_compiled_replicas(setup, program_, motion_, campaign_);
  }

  [[nodiscard]] Rule rule(const Settings& /*settings*/, const Options& /*options*/) const override {
    return Rule::primal_dual;
  }
  [[nodiscard]] bool calls_in_parallel() const override { return trust_.is_thread_safe; }
  [[nodiscard]] bool has_own_moves() const override { return true; }
  [[nodiscard]] int replicas_to_finish() const override { return tuning::kAutogradFinishers; }
  [[nodiscard]] double polish_work_per_step(std::int64_t tasks) const override {
    return trust_.is_thread_safe ? work_ : work_ / static_cast<double>(tasks);
  }

  [[nodiscard]] std::optional<double> bound() const override {
    if (!trust_.sign || !std::isfinite(program_.space.bound)) return std::nullopt;
    return *trust_.sign * program_.space.bound;
  }

  [[nodiscard]] std::optional<Pick> pick(const Outlook& outlook, Random& random) const override {
    constexpr double kRangeOfLengths = 6;
    constexpr double kGrowth = 0.3;
    const double useful = tuning::kUsefulPasses * pass_ / work_;
    const double longest = std::clamp(useful, tuning::kUsualRoundShare * outlook.total,
                                      tuning::kLongestRoundShare * outlook.total);
    // Short rounds come first: they give early answers, and show which methods pay.
    const double allowed = std::min(longest, (useful > longest ? 2 : 1) * kGrowth * outlook.spent);
    const double steps =
        std::max(allowed / std::pow(useful > allowed ? 1 : kRangeOfLengths, random.uniform()),
                 tuning::kShortestRound);
    const bool may_relax =
        steps * work_ * tuning::kRelaxedShare >=
        tuning::kFewestRelaxedSteps * compiled::PrimalDual::step_work(program_.relaxation);
    const compiled::MethodPair methods = portfolio_.choose(
        may_relax, options_.cooperate && outlook.spent > 0, outlook.builds_on_initial, random);
    const bool reuses = !tuning::kMethods[methods[0]].is_fresh;
    const double longest_reuse =
        std::max(tuning::kReuseRoundShare * outlook.total, tuning::kShortestRound);
    return Pick{methods[0] + kMethodCount * methods[1], reuses,
                reuses ? std::min(steps, longest_reuse) : steps};
  }

  void begin(int pair) override {
    campaign_.methods = {pair % kMethodCount, pair / kMethodCount % kMethodCount};
  }

  [[nodiscard]] bool learns() const override { return true; }

  void learn(const Replicas& ended) override {
    std::vector<double> merits;
    for (const Track& track : ended.tracks()) merits.push_back(track.lowest);
    portfolio_.record(campaign_.methods, static_cast<double>(ended.steps_taken()),
                      gather_all(std::move(merits), options_.team));
  }

  [[nodiscard]] std::vector<Conflict> conflicts() const override {
    std::vector<Conflict> counts;
    for (const std::string& name : program_.space.formula.constraints) counts.push_back({name});
    for (const compiled::Lessons& lessons : campaign_.lessons) {
      for (std::size_t i = 0; i < counts.size(); ++i) counts[i].share += lessons.conflicts[i];
    }
    return counts;
  }

  void transfer(Archive& archive) override {
    archive(portfolio_, campaign_.methods[0], campaign_.methods[1]);
    for (compiled::Lessons& lessons : campaign_.lessons) archive(lessons);
  }

 private:
  compiled::Program program_;
  const Options& options_;
  Trust trust_;
  double work_;
  double pass_;
  compiled::Motion motion_;
  compiled::Portfolio portfolio_;
  Campaign campaign_;
};

}  // namespace

std::unique_ptr<Driver> make_compiled_driver(compiled::Formula formula, const Options& options,
                                             Trust trust) {
  return std::make_unique<CompiledDriver>(std::move(formula), options, trust);
}

}  // namespace pqqa
