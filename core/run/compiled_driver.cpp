#include "pqqa/core/run/compiled_driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pqqa/core/engines/compiled_replicas.hpp"
#include "pqqa/core/formula/primal_dual.hpp"
#include "pqqa/core/formula/tree_share.hpp"
#include "pqqa/core/run/exchange.hpp"
#include "pqqa/core/run/outcomes.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/tuning/linear.hpp"
#include "pqqa/core/tuning/run.hpp"
#include "pqqa/optim/support/memory.hpp"

namespace pqqa {
namespace {

constexpr int kMethodCount = tuning::kTreeMethod + 1;

class CompiledDriver final : public Driver {
 public:
  CompiledDriver(std::shared_ptr<const compiled::Formula> formula, const Options& options,
                 Trust trust)
      : program_(std::move(formula)),
        options_(options),
        trust_(trust),
        work_(program_.step_work()),
        pass_(program_.pass_work()) {}

  [[nodiscard]] int default_replicas(bool /*has_locality*/) const override {
    return std::min(replica_per_thread(work_, options_), options_.time_limit && !options_.steps
                                                             ? *options_.threads
                                                             : tuning::kCompiledReplicas);
  }

  [[nodiscard]] std::int64_t default_steps() const override {
    const double wanted = tuning::kLeastCompiledSteps +
                          tuning::kCompiledStepsPerInput * program_.formula().first_unit();
    const double affordable = tuning::kLongestRunWork / work_ / share_of(options_).largest;
    return static_cast<std::int64_t>(
        std::min(wanted, std::max(affordable, tuning::kLeastCompiledSteps)));
  }

  [[nodiscard]] std::int64_t batch_steps(int /*replicas*/) const override {
    return static_cast<std::int64_t>(std::max(tuning::kBatchWork / work_, 1.0));
  }

  void require_memory(const ReplicaSetup& setup) const override {
    constexpr double kBytesPerNode = 220;
    pqqa::require_memory(kBytesPerNode * program_.formula().nodes() * setup.replicas,
                         fmt::format("searching {} replicas of {} variables", setup.replicas,
                                     setup.domain.variables()));
  }

  Settings prepare(const std::optional<Settings>& own,
                   const std::function<Control()>& /*allowance*/) override {
    Settings settings = compiled::Motion().as_settings();
    if (own) settings.penalty = own->penalty;
    const Settings chosen = overridden(settings, options_);
    const Share share = share_of(options_);
    campaign_.emplace(program_,
                      compiled::Motion{chosen.rule.learning_rate, chosen.temperature,
                                       chosen.gamma_min, chosen.gamma_max},
                      share.first, share.count, options_.cooperate);
    if (!is_large_and_linear()) bound_ = program_.terrain().space.bound;
    return settings;
  }

  [[nodiscard]] std::unique_ptr<Replicas> make_replicas(const ReplicaSetup& setup) override {
    return make_compiled_replicas(setup, *campaign_, options_.time_limit && !options_.steps);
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
    if (!trust_.sign || !std::isfinite(bound_)) return std::nullopt;
    return *trust_.sign * bound_;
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
    const bool may_set_up =
        !is_large_and_linear() ||
        (outlook.spent > 0 && outlook.total * work_ >= tuning::kFewestSetUpPasses * pass_);
    const bool may_relax =
        may_set_up && steps * work_ * tuning::kRelaxedShare >=
                          tuning::kFewestRelaxedSteps *
                              compiled::PrimalDual::step_work(program_.terrain().relaxation);
    compiled::MethodPair methods =
        portfolio_.choose({.may_relax = may_relax,
                           .may_reuse = options_.cooperate && (outlook.spent > 0 || !may_set_up),
                           .must_reuse = outlook.builds_on_initial,
                           .may_walk = may_set_up,
                           .is_linear = program_.linear().has_value()},
                          random);
    const bool reuses = !tuning::kMethods[methods[0]].is_fresh;
    const double longest_reuse =
        std::max(tuning::kReuseRoundShare * outlook.total, tuning::kShortestRound);
    const double length = reuses ? std::min(steps, longest_reuse) : steps;
    if (program_.linear() && !is_explored_)
      methods = tree_share_.assign(methods, length, *options_.replicas,
                                   outlook.spent < tuning::kTreeOpening * outlook.total);
    return Pick{methods[0] + kMethodCount * methods[1], reuses, length};
  }

  void begin(int pair, const Labels& best) override {
    campaign_->begin({pair % kMethodCount, pair / kMethodCount % kMethodCount}, best);
  }

  [[nodiscard]] bool learns() const override { return true; }

  void learn(const Replicas& ended) override {
    std::vector<double> merits;
    for (const Track& track : ended.tracks()) merits.push_back(track.lowest);
    merits = gather_all(std::move(merits), options_.team);
    const auto steps = static_cast<double>(ended.steps_taken());
    portfolio_.record(campaign_->methods(), steps, merits);
    if (!program_.linear()) return;
    tree_share_.record(campaign_->methods(), steps, merits);
    for (const int replica : leading_replicas(ended, 2)) campaign_->share(ended.best(replica));
    const auto largest = [&](double own) {
      return options_.team != nullptr ? options_.team->largest(own) : own;
    };
    bound_ = std::max(bound_, largest(campaign_->bound()));
    is_explored_ = largest(campaign_->is_explored() ? 1 : 0) > 0;
  }

  [[nodiscard]] std::vector<Conflict> conflicts() const override {
    std::vector<Conflict> named;
    for (const double count : campaign_->conflicts())
      named.push_back({program_.formula().constraints[named.size()], count});
    return named;
  }

  void transfer(Archive& archive) override {
    archive(portfolio_, tree_share_, *campaign_, bound_, is_explored_);
  }

 private:
  [[nodiscard]] bool is_large_and_linear() const {
    return program_.linear() && pass_ > tuning::kLargePassWork;
  }

  compiled::Program program_;
  const Options& options_;
  Trust trust_;
  double work_;
  double pass_;
  compiled::Portfolio portfolio_;
  compiled::TreeShare tree_share_;
  std::optional<compiled::Campaign> campaign_;
  double bound_ = -linear::kUnlimited;
  bool is_explored_ = false;
};

}  // namespace

std::unique_ptr<Driver> make_compiled_driver(std::shared_ptr<const compiled::Formula> formula,
                                             const Options& options, Trust trust) {
  return std::make_unique<CompiledDriver>(std::move(formula), options, trust);
}

}  // namespace pqqa
