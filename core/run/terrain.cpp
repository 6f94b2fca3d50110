#include "pqqa/core/run/terrain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

double largest_size(const Cells& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

/// Measures what moves the discrete variables; the continuous ones find their own step size.
class Gauge {
 public:
  Gauge(const Terrain& terrain, Control& control)
      : terrain_(terrain), domain_(terrain.domain), control_(control) {
    for (const Block& block : domain_.blocks()) {
      if (is_measured(block)) measured_cells_ += block.cells();
    }
  }

  [[nodiscard]] bool has_work() const { return measured_cells_ > 0; }

  [[nodiscard]] Cells sample(int count) {
    return encode_rows(domain_, random_rows(domain_, count, random_));
  }

  [[nodiscard]] Cells forces(const Cells& cells) const {
    return moving_part(terrain_.gradient(cells));
  }

  /// The root mean square over the measured cells.
  [[nodiscard]] double size(const Cells& values) const {
    return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                     static_cast<double>(rows(values) * measured_cells_));
  }

  /// The size of what differs from state to state.
  [[nodiscard]] double spread(Cells values) const {
    const std::int64_t width = domain_.cells();
    const auto count = static_cast<double>(rows(values));
    for (std::int64_t cell = 0; cell < width; ++cell) {
      double sum = 0;
      for (std::int64_t at = cell; at < std::ssize(values); at += width) sum += values[at];
      for (std::int64_t at = cell; at < std::ssize(values); at += width) values[at] -= sum / count;
    }
    return size(values);
  }

  /// The largest second derivative along any direction, by power iteration at the centre, times
  /// the distance from there to a corner.
  double steepest_rise() {
    constexpr int kIterations = 8;
    Cells direction = moving_part(sample(1));
    double rise = 0;
    for (int iteration = 0; iteration < kIterations && !control_.stopped(); ++iteration) {
      const double largest = largest_size(direction);
      if (largest == 0) break;
      Cells unit = std::move(direction);
      for (double& value : unit) value /= 2 * largest;
      direction = forces(off_centre(unit, 1));
      const Cells opposite = forces(off_centre(unit, -1));
      for (std::size_t cell = 0; cell < direction.size(); ++cell) direction[cell] -= opposite[cell];
      rise = size(direction) / size(unit) / 2;
    }
    return rise;
  }

  /// What it costs, in a rough local minimum, to move a variable of the kind that is held most
  /// loosely. Under a penalty that is far less than the pull on it at random states.
  double hold(Cells cells) {
    constexpr int kSweeps = 48;
    constexpr double kFirstShare = 0.5;
    constexpr std::uint32_t kDraws = 1 << 24;
    const double last_share = std::max(0.002, kFirstShare / domain_.variables());
    std::mt19937 generator(0);
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      if (control_.stopped()) return std::numeric_limits<double>::infinity();
      // Ever fewer move at once, or they would all overshoot together.
      const double share = kFirstShare * std::pow(last_share / kFirstShare, 1.0 * sweep / kSweeps);
      const Cells gradient = terrain_.gradient(cells);
      for_all(cells, [&](const Block& block, Node /*variable*/, std::int64_t first) {
        const bool moves = static_cast<double>(generator() % kDraws) < share * kDraws;
        if (moves && !block.is_continuous()) reply(block, &gradient[first], &cells[first]);
      });
    }
    return loosest_hold(cells);
  }

 private:
  static bool is_measured(const Block& block) { return !block.is_continuous() && block.values > 1; }

  /// Gives one variable its best value.
  static void reply(const Block& block, const double* gradient, double* cells) {
    if (!block.has_planes()) {
      *cells = *gradient < 0 ? 1 : 0;
      return;
    }
    std::fill_n(cells, block.values, 0);
    cells[std::min_element(gradient, gradient + block.values) - gradient] = 1;
  }

  [[nodiscard]] std::int64_t rows(const Cells& values) const {
    return std::ssize(values) / domain_.cells();
  }

  template <typename Visit>
  void for_all(const Cells& values, const Visit& visit) const {
    for (std::int64_t row = 0; row < rows(values); ++row) for_each_variable(domain_, row, visit);
  }

  /// Without the part that is common to all of a variable's planes, which cannot move it.
  [[nodiscard]] Cells moving_part(Cells gradient) const {
    for_all(gradient, [&](const Block& block, Node /*variable*/, std::int64_t first) {
      const std::span<double> own(&gradient[first], block.planes());
      const double common =
          block.has_planes() ? std::accumulate(own.begin(), own.end(), 0.0) / block.values : 0;
      for (double& value : own) value = is_measured(block) ? value - common : 0;
    });
    return gradient;
  }

  [[nodiscard]] Cells off_centre(Cells shift, double sign) const {
    for_all(shift, [&](const Block& block, Node /*variable*/, std::int64_t first) {
      for (double& value : std::span(&shift[first], block.planes()))
        value = (1 + sign * value) / std::max(block.planes(), 2);
    });
    return shift;
  }

  [[nodiscard]] double loosest_hold(const Cells& cells) const {
    struct Costs {
      double sum = 0;
      double count = 0;
    };
    Cells gradient = terrain_.gradient(cells);
    std::vector<Costs> kinds(2 * domain_.blocks().size());  // by block, and by a bit's side
    for_all(cells, [&](const Block& block, Node /*variable*/, std::int64_t first) {
      if (!is_measured(block)) return;
      double* own = &gradient[first];
      if (block.has_planes()) std::partial_sort(own, own + 2, own + block.values);
      const int side = !block.has_planes() && cells[first] == 1 ? 1 : 0;
      Costs& costs = kinds[2 * (&block - domain_.blocks().data()) + side];
      costs.sum += block.has_planes() ? own[1] - own[0] : std::abs(*own);
      ++costs.count;
    });
    double loosest = std::numeric_limits<double>::infinity();
    for (const auto [sum, count] : kinds) {
      if (sum > 0) loosest = std::min(loosest, sum / count);
    }
    return loosest;
  }

  const Terrain& terrain_;
  const Domain& domain_;
  Control& control_;
  Random random_{0};
  std::int64_t measured_cells_ = 0;
};

Dynamics dynamics_for(const Terrain& terrain) {
  std::int64_t lead_of_planes = 0;
  for (const Block& block : terrain.domain.blocks()) {
    if (!block.is_continuous())
      lead_of_planes += block.has_planes() ? block.variables : -block.variables;
  }
  Dynamics dynamics = lead_of_planes > 0 ? Dynamics::categorical() : Dynamics();
  // The measured scale may be too large for some variables. They freeze while the spring fades.
  dynamics.settle = terrain.is_constrained || !terrain.domain.is_plain() ? 0.4 : 0.15;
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

Settings measure_settings(const Terrain& terrain, Control& control) {
  if (terrain.permutation_weight) return permutation_settings(*terrain.permutation_weight);
  Gauge gauge(terrain, control);
  const Dynamics dynamics = dynamics_for(terrain);
  if (terrain.domain.variables() == 0) return Settings::automatic(1, dynamics);
  const Cells cells = gauge.sample(terrain.domain.cells() < (1 << 16) ? 8 : 2);
  if (!gauge.has_work()) {
    const double steepest = largest_size(terrain.gradient(cells));
    return Settings::automatic(steepest > 0 ? steepest : 1, dynamics);
  }

  // What matters is how hard the other variables pull. An energy that is all but linear has no
  // such pull, and falls back on its slopes; a constraint turns those into pull.
  const Cells forces = gauge.forces(cells);
  const double pull =
      std::max(gauge.spread(forces), (terrain.is_constrained ? 0.5 : 0.01) * gauge.size(forces));
  if (!std::isfinite(pull)) throw InputError("the energy's coefficients are too large to square");
  if (pull == 0) return Settings::automatic(1, dynamics);
  constexpr double kLoosestHold = 0.01;
  const double scale = std::clamp(gauge.hold(cells), kLoosestHold * pull, pull);
  return Settings::automatic(scale, dynamics.stable_for(gauge.steepest_rise() / pull));
}

}  // namespace pqqa
