#include "pqqa/core/autograd/saddle.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/full.h>
#include <ATen/ops/full_like.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/penalty.hpp"
#include "pqqa/core/autograd/tensors.hpp"

namespace pqqa {
namespace {

constexpr int kPowerIterations = 10;

double length_of(const at::Tensor& values) { return values.norm().item<double>(); }

int probes_for(const Domain& domain) {
  return static_cast<int>(std::clamp<std::int64_t>((1 << 20) / domain.cells(), 8, 64));
}

}  // namespace

Saddle::Saddle(const Problem& problem, Control& control)
    : problem_(problem), domain_(problem.domain()), constraints_(checked_constraints(problem)) {
  const at::Tensor corner = cells_of(domain_, {Labels(domain_.variables())});
  middle_ = map_blocks(domain_, [&](const Block& block) {
    return at::full_like(block_cells(domain_, block, corner),
                         1.0 / (block.has_planes() ? block.values : 2));
  });
  bound_multipliers();
  measure_energy(control);
  measure_rows(control);
}

Saddle::Point Saddle::at(const at::Tensor& cells) const {
  const at::AutoGradMode recording(true);
  const at::Tensor leaf = cells.detach().requires_grad_();
  const Variables x = decode(domain_, leaf);
  std::vector<at::Tensor> rows;
  for (const Constraint& constraint : constraints_)
    rows.push_back(checked_values(constraint, x).to(at::kFloat));
  return {leaf, checked_energy(problem_, x), join_blocks(rows)};
}

at::Tensor Saddle::gradient(const Point& point, const at::Tensor& multipliers) const {
  const at::AutoGradMode recording(true);
  return checked_gradient(point.energies.sum().add(point.rows.mul(multipliers).sum()), point.leaf);
}

void Saddle::bound_multipliers() {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  const Variables x = decode(domain_, middle_);
  std::vector<at::Tensor> lows;
  std::vector<at::Tensor> highs;
  std::vector<at::Tensor> yields;
  for (const Constraint& constraint : constraints_) {
    const auto each_row = [&, shape = checked_values(constraint, x).sizes().vec()](double value) {
      return at::full(shape, value, middle_.options());
    };
    const bool is_equality = constraint.kind == Constraint::Kind::equal_to_zero;
    lows.push_back(each_row(is_equality ? -kEndless : 0));
    highs.push_back(each_row(is_equality ? kEndless : constraint.weight.value_or(kEndless)));
    yields.push_back(each_row(is_equality ? 0.5 / constraint.weight.value_or(kEndless) : 0));
  }
  lows_ = join_blocks(lows);
  highs_ = join_blocks(highs);
  yields_ = join_blocks(yields);
}

at::Tensor Saddle::random_directions(int count) const {
  std::vector<std::int64_t> shape = middle_.sizes().vec();
  shape[0] = count;
  return centre_planes(domain_, random_signs(middle_.expand(shape)));
}

void Saddle::measure_energy(Control& control) {
  const auto forces = [&](const at::Tensor& cells) {
    return centre_planes(domain_, energy_gradient(problem_, cells).contiguous());
  };
  const at::Tensor centre = forces(middle_);
  // Directions are kept short enough to stay within the domain.
  const auto response = [&](const at::Tensor& direction) {
    const double reach = 2 * direction.div(middle_).abs().max().item<double>();
    return reach > 0 ? forces(middle_.add(direction, 1 / reach)).sub(centre).mul(reach) : direction;
  };
  at::Tensor direction = random_directions(1);
  const auto cost = forces(middle_.addcmul(middle_, direction, 0.4)).abs().mean().item<double>();
  cost_ = cost > 0 ? cost : 1;
  for (int iteration = 0; iteration < kPowerIterations && length_of(direction) > 0; ++iteration) {
    direction = response(direction.div(length_of(direction)));
    curvature_ = length_of(direction);
    if (iteration == 0) bend_ = curvature_;
    if (control.stopped()) break;
  }
}

at::Tensor Saddle::row_changes(const at::Tensor& directions) const {
  const double reach = std::max(2 * directions.div(middle_).abs().max().item<double>(), 1e-30);
  return at(middle_.add(directions, 1 / reach))
      .rows.sub(at(middle_.sub(directions, 1 / reach)).rows)
      .detach()
      .mul(reach / 2);
}

at::Tensor Saddle::row_slopes(const at::Tensor& multipliers) const {
  const at::AutoGradMode recording(true);
  // Away from the very middle, where a product of spins has no slope.
  const Point point =
      at(middle_.addcmul(middle_, random_directions(static_cast<int>(multipliers.size(0))), 0.4));
  return centre_planes(domain_,
                       checked_gradient(point.rows.mul(multipliers), point.leaf).contiguous());
}

void Saddle::measure_rows(Control& control) {
  // With random signs, the squares of many slopes add up in one pass.
  const int probes = probes_for(domain_);
  const auto or_typical = [](const at::Tensor& sizes, double least_share) {
    const auto typical = sizes.mean().item<double>();
    return sizes.clamp_min(typical > 0 ? least_share * typical : 1);
  };
  const at::Tensor squares =
      row_changes(random_directions(probes)).square().mean(0, /*keepdim=*/true);
  grips_ = or_typical(squares, 0)
               .masked_fill(squares.eq(0), std::max(squares.max().item<double>(), 1.0))
               .reciprocal();
  const at::Tensor columns =
      row_slopes(random_signs(grips_.expand({probes, -1})).mul(grips_.sqrt()))
          .square()
          .mean(0, /*keepdim=*/true);
  constexpr double kLeastLoad = 0.1;
  loads_ = map_blocks(domain_, [&](const Block& block) {
    const at::Tensor own = block_cells(domain_, block, or_typical(columns, kLeastLoad));
    return block.has_planes() ? own.mean(2, /*keepdim=*/true).expand_as(own) : own;
  });

  constexpr double kSafety = 1.2;
  at::Tensor direction = random_directions(1);
  double largest = 1;
  for (int iteration = 0; iteration < kPowerIterations && length_of(direction) > 0; ++iteration) {
    direction =
        row_slopes(row_changes(direction.div(length_of(direction))).mul(grips_)).div(loads_);
    largest = std::max(length_of(direction), 1.0);
    if (control.stopped()) break;
  }
  loads_ = loads_.mul(std::sqrt(kSafety * largest));
  grips_ = grips_.div(std::sqrt(kSafety * largest));
}

}  // namespace pqqa
