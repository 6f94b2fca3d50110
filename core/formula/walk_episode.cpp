#include "pqqa/core/formula/walk_episode.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/formula/linear_episode.hpp"
#include "pqqa/core/linear/rounding.hpp"
#include "pqqa/optim/kernels/flush_denormals.hpp"

namespace pqqa::compiled {
namespace {

double between(double first, double last, double share) {
  return first * std::pow(last / first, share);
}

}  // namespace

WalkEpisode::WalkEpisode(const Program& program, Lessons& lessons, const Motion& motion)
    : program_(program),
      terrain_(program.terrain()),
      lessons_(lessons),
      motion_(motion),
      walk_(terrain_.network, terrain_.relaxation, lessons, random_) {
  lessons.weights.resize(terrain_.space.searched_rows);
  if (terrain_.space.has_reals()) real_solver_.emplace(terrain_.space, terrain_.relaxation);
}

PrimalDual& WalkEpisode::primal_dual() {
  if (!primal_dual_) primal_dual_.emplace(terrain_.space, terrain_.relaxation, motion_.pace);
  return *primal_dual_;
}

std::vector<WalkEpisode::Stage> WalkEpisode::plan() const {
  std::vector<Stage> stages;
  const auto add = [&](Stage::Kind kind, double share, int lane = -1) {
    const double begin = stages.empty() ? 0 : stages.back().end;
    stages.push_back({kind, begin, begin + share, lane});
  };
  const double reals = real_solver_ ? tuning::kRealsShare : 0;
  if (method().relaxes) {
    add(Stage::Kind::relax, tuning::kRelaxedShare);
    const double share = (1 - tuning::kRelaxedShare) / kLanes;
    for (int lane = 0; lane < kLanes; ++lane) {
      if (real_solver_) add(Stage::Kind::solve_reals, share * reals, lane);
      add(Stage::Kind::walk, share * (1 - 2 * reals), real_solver_ ? -1 : lane);
      if (real_solver_) add(Stage::Kind::solve_reals, share * reals);
    }
  } else {
    add(Stage::Kind::walk, 1 - reals);
    if (real_solver_) add(Stage::Kind::solve_reals, reals);
  }
  stages.back().end = 1;
  return stages;
}

void WalkEpisode::start(int method, std::uint64_t seed, std::span<const double> values) {
  method_ = method;
  random_ = Random(seed);
  stages_ = plan();
  stage_ = 0;
  progress_ = credit_ = worked_ = 0;
  has_prices_ = false;
  walk_.forget_best();
  walk_.visit(terrain_.space.rounded(values));
  enter(stages_.front());
}

Setting WalkEpisode::rounded_lane(int lane) {
  std::vector<double> values = primal_dual().values(lane);
  // Propagation suits tight rows, and plain rounding keeps more of what the anneal has found.
  if (program_.linear() && lane % 2 == 1) {
    std::int64_t work = 0;
    values = as_inputs(linear::round_with_propagation(program_.linear()->program,
                                                      std::span(values).subspan(1), random_, work));
    credit_ -= static_cast<double>(work);
  }
  return terrain_.space.rounded(values);
}

void WalkEpisode::enter(const Stage& stage) {
  const auto start = [&](const Setting& otherwise) {
    return stage.lane >= 0 ? rounded_lane(stage.lane) : otherwise;
  };
  if (stage.kind == Stage::Kind::relax) return primal_dual().start(random_);
  if (stage.kind == Stage::Kind::solve_reals) {
    return real_solver_->start(
        start(walk_.is_feasible_yet() ? walk_.best() : walk_.position().setting()));
  }
  // A random start is far from what the reduced costs are about.
  const bool focuses = !lessons_.reduced_costs.empty() &&
                       (method().relaxes || (!method().is_fresh && random_.below(3) != 0));
  const double focus =
      focuses ? between(tuning::kNarrowestFocus, 1, std::pow(random_.uniform(), 1.5)) : 1;
  choose_rates(focus);
  walk_.begin(start(walk_.position().setting()), focus,
              between(tuning::kLeastSoftness, tuning::kMostSoftness, random_.uniform()));
}

void WalkEpisode::choose_rates(double focus) {
  if (method().is_tabu) return;
  // A narrow focus has left out the moves that are hardly ever made.
  const double boost = std::pow(focus, -tuning::kFocusHeat);
  hot_ = method().hot * boost;
  cold_ = method().cold * boost;
  if (const double freezing = lessons_.freezing[method().is_firm ? 1 : 0];
      freezing > 0 && focus == 1 && !method().relaxes) {
    cold_ = std::min(freezing / tuning::kBelowFreezing, tuning::kWarmestEnd);
    const double least = tuning::kNarrowestRates * cold_;
    hot_ = method().is_fresh ? between(least, std::max(hot_, least), random_.uniform())
                             : between(2 * cold_, 2 * least, random_.uniform());
  }
  hot_ = std::min(hot_, tuning::kHottestRate);
}

void WalkEpisode::learn_freezing() {
  double& freezing = lessons_.freezing[method().is_firm ? 1 : 0];
  const double seen = std::clamp(walk_.freezing_rate(), std::max(cold_, tuning::kColdestRate),
                                 std::max(hot_, tuning::kColdestRate));
  // A hasty anneal gains to its very end.
  const double trust =
      std::min(1.0, worked_ / (tuning::kTellingPasses * terrain_.space.formula.pass_work()));
  freezing = between(freezing > 0 ? freezing : tuning::kBelowFreezing * method().cold, seen,
                     trust * tuning::kFreezingAdoption);
}

void WalkEpisode::leave(const Stage& stage) {
  if (stage.kind == Stage::Kind::relax && !has_prices_) learn_prices();
  if (stage.kind == Stage::Kind::solve_reals) walk_.visit(real_solver_->setting());
  if (stage.kind != Stage::Kind::walk || method().is_tabu) return;
  if (!method().is_firm) walk_.save_weights();
  if (method().is_fresh && !method().relaxes) learn_freezing();
}

void WalkEpisode::learn_prices() {
  has_prices_ = true;
  lessons_.reduced_costs = primal_dual().reduced_costs();
  for (std::size_t row = 0; row < lessons_.weights.size(); ++row) {
    const double least = 0.1 * terrain_.relaxation.cost / terrain_.relaxation.priced[row].entry;
    lessons_.weights[row] = std::max(2 * primal_dual().price(row), least);
  }
}

double WalkEpisode::work_on(const Stage& stage, double progress) {
  if (stage.kind == Stage::Kind::relax) {
    if (progress >= tuning::kPricingShare && !has_prices_) learn_prices();
    const double gamma = motion_.gamma(progress);
    primal_dual().step(gamma, motion_.field * std::max(gamma, 0.0), random_);
    return PrimalDual::step_work(terrain_.relaxation);
  }
  if (stage.kind == Stage::Kind::solve_reals) {
    real_solver_->step(progress);
    return real_solver_->step_work();
  }
  if (method().is_tabu) return static_cast<double>(walk_.step_tabu());
  constexpr double kQuenchFrom = 0.97;
  constexpr double kQuenchRate = 1e-6;
  const double rate = progress < kQuenchFrom ? between(hot_, cold_, progress) : kQuenchRate;
  const double looseness = tuning::kLoosestRows * (1 - progress) * (1 - progress);
  return static_cast<double>(
      walk_.anneal(rate, method().is_firm ? std::nullopt : std::optional(looseness)));
}

void WalkEpisode::advance(double progress, double work) {
  [[maybe_unused]] const FlushDenormals guard;
  const double from = std::exchange(progress_, progress);
  worked_ += work;
  for (credit_ += work; credit_ > 0;) {
    const double now = std::lerp(progress, from, std::min(credit_ / work, 1.0));
    for (; now >= stages_[stage_].end && stage_ + 1 < std::ssize(stages_); enter(stages_[++stage_]))
      leave(stages_[stage_]);
    const Stage& stage = stages_[stage_];
    const bool meets_trees = program_.linear() && stage.kind == Stage::Kind::walk;
    credit_ -= (meets_trees ? tuning::kLinearWalkCost : 1) *
               work_on(stage, (now - stage.begin) / (stage.end - stage.begin));
  }
  if (progress < 1) return;
  for (; stage_ + 1 < std::ssize(stages_); enter(stages_[++stage_])) leave(stages_[stage_]);
  leave(stages_[stage_]);
}

double WalkEpisode::relaxed_progress() const {
  return method().relaxes ? std::min(progress_ / tuning::kRelaxedShare, 1.0) : 1;
}

std::vector<double> WalkEpisode::values() const {
  if (stages_[stage_].kind == Stage::Kind::relax) return primal_dual_->values(0);
  return terrain_.space.inputs_at(walk_.position().setting());
}

void WalkEpisode::transfer(Archive& archive) {
  archive(method_, stage_, progress_, credit_, worked_, hot_, cold_, has_prices_, random_, walk_);
  if (method_ < 0 || method_ >= std::ssize(tuning::kMethods))
    throw InputError("it names an unknown method");
  stages_ = plan();
  if (stage_ < 0 || stage_ >= std::ssize(stages_)) throw InputError("it names an unknown stage");
  if (method().relaxes) archive(primal_dual());
  if (real_solver_) archive(*real_solver_);
}

}  // namespace pqqa::compiled
