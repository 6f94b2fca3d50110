#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "pqqa/core/formula/network.hpp"
#include "pqqa/core/formula/relaxation.hpp"
#include "pqqa/core/formula/squares.hpp"
#include "pqqa/core/linear/program.hpp"

namespace pqqa::compiled {

/// What the walk and the relaxed anneal need of a formula.
struct Terrain {
  explicit Terrain(Formula formula) : space(std::move(formula)) {}
  Terrain(const Terrain&) = delete;
  Terrain& operator=(const Terrain&) = delete;

  Space space;
  Network network{space};
  Relaxation relaxation{space};
};

/// A formula whose objective and rows are all linear. Input i is column i - 1.
struct LinearForm {
  static std::optional<LinearForm> of(const Formula& formula);

  linear::Program program;
  /// Whether it has all solutions that the formula's tolerances admit, so that its bounds hold.
  bool is_exhaustive = true;
};

/// All that replicas of the compiled engine read and share.
class Program {
 public:
  explicit Program(std::shared_ptr<const Formula> formula);

  [[nodiscard]] const Formula& formula() const { return *formula_; }
  [[nodiscard]] const std::optional<LinearForm>& linear() const { return linear_; }
  [[nodiscard]] const std::optional<Squares>& squares() const { return squares_; }
  /// Made on first use, since a short run on a large linear formula does without it.
  [[nodiscard]] const Terrain& terrain() const;

  [[nodiscard]] double pass_work() const { return pass_work_; }
  /// The work of one step of one replica.
  [[nodiscard]] double step_work() const;

 private:
  std::shared_ptr<const Formula> formula_;
  std::optional<LinearForm> linear_;
  std::optional<Squares> squares_;
  mutable std::once_flag once_;
  mutable std::unique_ptr<const Terrain> terrain_;
  double pass_work_;
};

}  // namespace pqqa::compiled
