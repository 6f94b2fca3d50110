#pragma once

#include <optional>

#include "pqqa/core/formula/episode.hpp"
#include "pqqa/core/formula/motion.hpp"
#include "pqqa/core/formula/primal_dual.hpp"
#include "pqqa/core/formula/program.hpp"
#include "pqqa/core/formula/real_solver.hpp"
#include "pqqa/core/formula/walk.hpp"

namespace pqqa::compiled {

/// A round of the relaxed anneal and the walk, stage by stage.
class WalkEpisode final : public Episode {
 public:
  /// The first two must outlive this object.
  WalkEpisode(const Program& program, Lessons& lessons, const Motion& motion);

  void start(int method, std::uint64_t seed, std::span<const double> values) override;
  void advance(double progress, double work) override;

  [[nodiscard]] double merit() const override { return walk_.merit(); }
  [[nodiscard]] double best_merit() const override { return walk_.best_merit(); }
  [[nodiscard]] std::vector<double> values() const override;
  [[nodiscard]] std::vector<double> best_values() const override {
    return terrain_.space.inputs_at(walk_.best());
  }
  [[nodiscard]] double relaxed_progress() const override;

  void transfer(Archive& archive) override;

 private:
  struct Stage {
    enum class Kind : std::int32_t { relax, walk, solve_reals };
    Kind kind;
    double begin;
    double end;
    int lane;  // that a walk starts from, or -1
  };

  [[nodiscard]] const tuning::Method& method() const { return tuning::kMethods[method_]; }
  [[nodiscard]] std::vector<Stage> plan() const;
  Setting rounded_lane(int lane);
  void enter(const Stage& stage);
  void leave(const Stage& stage);
  /// Returns the work done.
  double work_on(const Stage& stage, double progress);
  void choose_rates(double focus);
  void learn_freezing();
  void learn_prices();
  PrimalDual& primal_dual();

  const Program& program_;
  const Terrain& terrain_;
  Lessons& lessons_;
  Motion motion_;
  Random random_{0};
  Walk walk_;
  std::optional<PrimalDual> primal_dual_;  // made on first use
  std::optional<RealSolver> real_solver_;

  std::int32_t method_ = 0;
  std::vector<Stage> stages_;
  std::int32_t stage_ = 0;
  double progress_ = 0;
  double credit_ = 0;  // work that is due
  double worked_ = 0;
  double hot_ = 0;  // the rates of the present anneal
  double cold_ = 0;
  bool has_prices_ = false;
};

}  // namespace pqqa::compiled
