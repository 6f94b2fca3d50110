#pragma once

#include <optional>

#include "pqqa/core/formula/motion.hpp"
#include "pqqa/core/formula/primal_dual.hpp"
#include "pqqa/core/formula/real_solver.hpp"
#include "pqqa/core/formula/walk.hpp"

namespace pqqa::compiled {

/// All that replicas of the compiled engine read and share.
struct Program {
  explicit Program(Formula formula) : space(std::move(formula)) {}
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  Space space;
  Network network{space};
  Relaxation relaxation{space};

  /// The work of one step of one replica.
  [[nodiscard]] double step_work() const;
};

/// One replica's round: a method, carried out stage by stage as the round's progress goes to 1.
class Episode {
 public:
  /// The first two must outlive this object.
  Episode(const Program& program, Lessons& lessons, const Motion& motion);

  /// `values` are the inputs' at the start.
  void start(int method, std::uint64_t seed, std::span<const double> values);
  /// Does so much work on the way to `progress`.
  void advance(double progress, double work);

  [[nodiscard]] const Walk& walk() const { return walk_; }
  /// A walk counts as the end of the relaxed anneal.
  [[nodiscard]] double gamma() const;
  /// Of the inputs, now.
  [[nodiscard]] std::vector<double> values() const;

  void transfer(Archive& archive);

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
  void enter(const Stage& stage);
  void leave(const Stage& stage);
  /// Returns the work done.
  double work_on(const Stage& stage, double progress);
  void choose_rates(double focus);
  void learn_freezing();
  void learn_prices();
  PrimalDual& primal_dual();

  const Program& program_;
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
