#include "pqqa/core/autograd/measure.hpp"

#include <ATen/CPUGeneratorImpl.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/empty.h>
#include <ATen/ops/full_like.h>
#include <ATen/ops/where.h>

#include <algorithm>
#include <cmath>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {
namespace {

/// Measures what moves the discrete variables; the continuous ones find their own step size.
class Gauge {
 public:
  Gauge(const Landscape& landscape, Control& control)
      : landscape_(landscape), domain_(landscape.domain()), control_(control) {
    for (const Block& block : domain_.blocks()) {
      if (is_measured(block)) measured_cells_ += block.cells();
    }
  }

  [[nodiscard]] bool has_work() const { return measured_cells_ > 0; }

  [[nodiscard]] at::Tensor sample(int count) {
    return to_tensor(random_rows(domain_, count, random_)).to(energy_device());
  }

  [[nodiscard]] at::Tensor forces(const at::Tensor& cells) const {
    return moving_part(landscape_.slope(cells).gradient);
  }

  /// The root mean square over the measured cells.
  [[nodiscard]] double size(const at::Tensor& values) const {
    return std::sqrt(values.to(at::kDouble).square().sum().item<double>() /
                     static_cast<double>(values.size(0) * measured_cells_));
  }

  /// The largest second derivative along any direction, by power iteration at the centre, times
  /// the distance from there to a corner.
  double steepest_rise() {
    constexpr int kIterations = 8;
    const at::Tensor corner = encode(domain_, sample(1));
    const at::Tensor centre = map_blocks(domain_, [&](const Block& block) {
      return at::full_like(block_cells(domain_, block, corner), 1.0 / std::max(block.planes(), 2));
    });
    at::Tensor direction = moving_part(corner);
    double rise = 0;
    for (int iteration = 0; iteration < kIterations && !control_.stopped(); ++iteration) {
      const auto largest = direction.abs().max().item<double>();
      if (largest == 0) break;
      const at::Tensor unit = direction.div(2 * largest);
      direction =
          forces(centre.addcmul(centre, unit)).sub(forces(centre.addcmul(centre, unit, -1)));
      rise = size(direction) / size(unit) / 2;
    }
    return rise;
  }

  /// What it costs, in a rough local minimum, to move a variable of the kind that is held most
  /// loosely. Under a penalty that is far less than the pull on it at random states.
  double hold(at::Tensor labels) {
    constexpr int kSweeps = 48;
    constexpr double kFirstShare = 0.5;
    const double last_share = std::max(0.002, kFirstShare / domain_.variables());
    at::Generator generator = at::detail::createCPUGenerator(0);
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      if (control_.stopped()) return std::numeric_limits<double>::infinity();
      // Ever fewer move at once, or they would all overshoot together.
      const double share = kFirstShare * std::pow(last_share / kFirstShare, 1.0 * sweep / kSweeps);
      const at::Tensor moves = at::empty(labels.sizes(), at::kFloat).uniform_(0, 1, generator);
      labels = at::where(moves.lt(share).to(labels.device()), best_replies(labels), labels);
    }
    return loosest_hold(labels);
  }

 private:
  static bool is_measured(const Block& block) { return !block.is_continuous() && block.values > 1; }

  [[nodiscard]] at::Tensor moving_part(const at::Tensor& gradient) const {
    const at::Tensor centred = centre_planes(domain_, gradient);
    return map_blocks(domain_, [&](const Block& block) {
      return block_cells(domain_, block, centred).mul(is_measured(block) ? 1 : 0);
    });
  }

  [[nodiscard]] at::Tensor best_replies(const at::Tensor& labels) const {
    const at::Tensor gradient = landscape_.slope(encode(domain_, labels)).gradient;
    return map_blocks(domain_, [&](const Block& block) {
      const at::Tensor own = block_cells(domain_, block, gradient);
      if (block.is_continuous()) return labels.narrow(1, block.first_variable, block.variables);
      return block.has_planes() ? own.argmin(2) : own.lt(0).to(at::kLong);
    });
  }

  [[nodiscard]] double loosest_hold(const at::Tensor& labels) const {
    const at::Tensor cells = encode(domain_, labels);
    const at::Tensor gradient = landscape_.slope(cells).gradient;
    double loosest = std::numeric_limits<double>::infinity();
    const auto consider = [&](const at::Tensor& costs) {
      const double mean = costs.numel() > 0 ? costs.mean().item<double>() : 0;
      if (mean > 0) loosest = std::min(loosest, mean);
    };
    for (const Block& block : domain_.blocks()) {
      if (!is_measured(block)) continue;
      const at::Tensor own = block_cells(domain_, block, gradient);
      if (block.has_planes()) {
        consider(std::get<0>(own.topk(2, 2, /*largest=*/false)).diff(1, 2));
        continue;
      }
      for (const int side : {0, 1}) {
        consider(own.abs().masked_select(block_cells(domain_, block, cells).eq(side)));
      }
    }
    return loosest;
  }

  const Landscape& landscape_;
  const Domain& domain_;
  Control& control_;
  Random random_{0};
  std::int64_t measured_cells_ = 0;
};

Dynamics dynamics_for(const Landscape& landscape) {
  std::int64_t lead_of_planes = 0;
  for (const Block& block : landscape.domain().blocks()) {
    if (!block.is_continuous())
      lead_of_planes += block.has_planes() ? block.variables : -block.variables;
  }
  Dynamics dynamics = lead_of_planes > 0 ? Dynamics::categorical() : Dynamics();
  // The measured scale may be too large for some variables. They freeze while the spring fades.
  dynamics.settle = landscape.is_constrained() || !landscape.domain().is_plain() ? 0.4 : 0.15;
  return dynamics;
}

/// At a rounded state, all variables of a permutation would rush to the same free value at once.
/// The paper's relaxed steps let them divide the values up. The penalty for sharing a value pushes
/// towards 0 and 1 with half its weight, so γ has to pass through minus that.
Settings permutation_settings(double penalty_weight) {
  Settings settings = Settings::paper();
  settings.rule = {.learning_rate = 0.1, .entropy_power = 2, .scale = penalty_weight};
  settings.gamma_min = -0.9 * penalty_weight;
  settings.gamma_max = 0;
  return settings;
}

}  // namespace

Settings measure_settings(const Landscape& landscape, Control& control) {
  if (const auto weight = landscape.permutation_weight()) return permutation_settings(*weight);
  Gauge gauge(landscape, control);
  const Dynamics dynamics = dynamics_for(landscape);
  if (landscape.domain().variables() == 0) return Settings::automatic(1, dynamics);
  const at::Tensor labels = gauge.sample(landscape.domain().cells() < (1 << 16) ? 8 : 2);
  const at::Tensor cells = encode(landscape.domain(), labels);
  if (!gauge.has_work()) {
    const auto steepest = landscape.slope(cells).gradient.abs().max().item<double>();
    return Settings::automatic(steepest > 0 ? steepest : 1, dynamics);
  }

  // What matters is how hard the other variables pull. An energy that is all but linear has no
  // such pull, and falls back on its slopes; a constraint turns those into pull.
  const at::Tensor forces = gauge.forces(cells);
  const double pull = std::max(gauge.size(forces.sub(forces.mean(0, /*keepdim=*/true))),
                               (landscape.is_constrained() ? 0.5 : 0.01) * gauge.size(forces));
  if (pull == 0) return Settings::automatic(1, dynamics);
  constexpr double kLoosestHold = 0.01;
  const double scale = std::clamp(gauge.hold(labels), kLoosestHold * pull, pull);
  return Settings::automatic(scale, dynamics.stable_for(gauge.steepest_rise() / pull));
}

}  // namespace pqqa
