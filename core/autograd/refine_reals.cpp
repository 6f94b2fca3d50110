#include "pqqa/core/autograd/refine_reals.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/full_like.h>
#include <ATen/ops/where.h>
#include <ATen/ops/zeros.h>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {
namespace {

constexpr std::int64_t kWorkPerEvaluation = 400'000;
constexpr double kTiny = 1e-30;

at::Tensor row_dot(const at::Tensor& first, const at::Tensor& second) {
  return first.mul(second).sum(1, /*keepdim=*/true);
}

class RealSolver {
 public:
  RealSolver(const Problem& problem, const std::vector<Labels>& rows, Effort& effort)
      : problem_(problem),
        domain_(problem.domain()),
        constraints_(checked_constraints(problem)),
        effort_(effort),
        cells_(cells_of(domain_, rows)),
        is_real_(map_blocks(domain_, [&](const Block& block) {
          return at::full_like(block_cells(domain_, block, cells_),
                               block.kind == Block::Kind::real ? 1 : 0);
        })) {
    measure_units();
  }

  at::Tensor solve() {
    constexpr int kRounds = 5;
    constexpr double kStiffening = 3;
    for (int round = 0; round < kRounds; ++round, stiffness_ *= kStiffening) {
      minimise();
      const Variables x = decode(domain_, cells_);
      for (std::size_t k = 0; k < constraints_.size(); ++k) multipliers_[k] = pressure(k, x);
    }
    restore_feasibility();
    return map_blocks(domain_, [&](const Block& block) {
      return round_block(block, block_cells(domain_, block, cells_));
    });
  }

 private:
  struct Point {
    at::Tensor value;  // [rows, 1]
    at::Tensor gradient;
  };

  /// Divides the energy and each constraint by how much it varies, so that no scale matters.
  void measure_units() {
    constexpr int kSamples = 32;
    Random random(0);
    const Variables x = decode(domain_, cells_of(domain_, random_rows(domain_, kSamples, random)));
    const auto unit = [](const at::Tensor& values) {
      const at::Tensor size = values.detach().sub(values.detach().mean(0)).abs().mean(0);
      return size.masked_fill(size.eq(0), 1).reciprocal();
    };
    energy_unit_ = unit(checked_energy(problem_, x));
    for (const Constraint& constraint : constraints_) {
      units_.push_back(unit(checked_values(constraint, x)));
      multipliers_.push_back(at::zeros({}, cells_.options()));
    }
  }

  [[nodiscard]] bool is_inequality(std::size_t k) const {
    return constraints_[k].kind == Constraint::Kind::at_most_zero;
  }

  /// The force with which constraint k pushes back, which is also its next multiplier.
  [[nodiscard]] at::Tensor pressure(std::size_t k, const Variables& x) const {
    const at::Tensor force =
        multipliers_[k].addcmul(checked_values(constraints_[k], x), units_[k], stiffness_);
    return is_inequality(k) ? force.relu() : force;
  }

  template <typename Function>
  [[nodiscard]] Point differentiate(const at::Tensor& cells, const Function& function) const {
    const at::AutoGradMode recording(true);
    const at::Tensor leaf = cells.detach().requires_grad_();
    const at::Tensor value = function(decode(domain_, leaf));
    return {value.detach().unsqueeze(1).to(at::kFloat),
            checked_gradient(value, leaf).mul(is_real_)};
  }

  /// Projected gradient steps of Barzilai and Borwein's length, taken where they gain.
  void minimise() {
    constexpr int kSteps = 16;
    const auto lagrangian = [&](const Variables& x) {
      at::Tensor sum = checked_energy(problem_, x).mul(energy_unit_);
      for (std::size_t k = 0; k < constraints_.size(); ++k) {
        sum = sum.add(pressure(k, x).square().sum(1), 0.5 / stiffness_);
      }
      return sum;
    };
    Point here = differentiate(cells_, lagrangian);
    at::Tensor length = at::full_like(here.value, 0.1 / stiffness_);
    at::Tensor ceiling = here.value;
    for (int step = 0; step < kSteps && effort_.proceed(kWorkPerEvaluation); ++step) {
      const at::Tensor trial = cells_.addcmul(here.gradient, length, -1).clamp_(0, 1);
      const Point there = differentiate(trial, lagrangian);
      const at::Tensor move = trial.sub(cells_);
      const at::Tensor bend = row_dot(move, there.gradient.sub(here.gradient));
      const at::Tensor fitted = at::where(bend.gt(0), row_dot(move, move).div(bend), length.mul(4));
      // These steps are at their best when allowed to climb a little.
      const at::Tensor taken = there.value.le(ceiling);
      length = at::where(taken, fitted, fitted.minimum(length.div(2))).clamp_max_(1 / kTiny);
      cells_ = at::where(taken, trial, cells_);
      here = {at::where(taken, there.value, here.value),
              at::where(taken, there.gradient, here.gradient)};
      ceiling = ceiling.add(here.value).div_(2);
    }
  }

  /// Polyak's steps on the squared violation alone, which single precision resolves to the end.
  void restore_feasibility() {
    constexpr int kSteps = 40;
    constexpr double kShareOfTolerance = 0.25;
    const auto violation = [&](const Variables& x) {
      at::Tensor sum = at::zeros({x.size(0)}, x.options());
      for (std::size_t k = 0; k < constraints_.size(); ++k) {
        const at::Tensor missed = shortfall(constraints_[k], checked_values(constraints_[k], x));
        const at::Tensor counts = missed.gt(kShareOfTolerance * constraints_[k].tolerance);
        sum = sum.add(missed.mul(counts).mul(units_[k]).square().sum(1));
      }
      return sum;
    };
    for (int step = 0; step < kSteps && !constraints_.empty(); ++step) {
      const auto [value, gradient] = differentiate(cells_, violation);
      if (!value.any().item<bool>()) return;
      const at::Tensor blocked = at::where(gradient.gt(0), cells_.eq(0), cells_.eq(1));
      const at::Tensor free = gradient.masked_fill(blocked, 0);
      const at::Tensor length = value.mul(2).div(row_dot(free, free).add(kTiny));
      cells_ = cells_.addcmul(free, length.clamp_max(1 / kTiny), -1).clamp_(0, 1);
    }
  }

  const Problem& problem_;
  Domain domain_;
  std::vector<Constraint> constraints_;
  Effort& effort_;
  at::Tensor cells_;
  at::Tensor is_real_;
  at::Tensor energy_unit_;
  std::vector<at::Tensor> units_;
  std::vector<at::Tensor> multipliers_;
  double stiffness_ = 0.3;
};

}  // namespace

std::vector<Labels> refine_reals(const Problem& problem, const std::vector<Labels>& rows,
                                 Effort& effort) {
  const at::NoGradGuard guard;
  const at::Tensor solved = RealSolver(problem, rows, effort).solve().cpu();
  std::vector<Labels> refined;
  for (std::int64_t row = 0; row < solved.size(0); ++row) refined.push_back(to_labels(solved[row]));
  return refined;
}

}  // namespace pqqa
