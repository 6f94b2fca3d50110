#pragma once

#include <cstdint>
#include <optional>

#include "pqqa/core/options.hpp"
#include "pqqa/optim/update_rule.hpp"

namespace pqqa {

/// The automatic preset's motion, in terms that do not depend on the energy's scale.
///
/// While γ is negative the entropy is a spring that pulls each variable towards one half, and
/// momentum makes it swing. Each flip kicks its neighbours, so the system heats itself, the more
/// the stiffer the spring. That is why one range of -γ η / scale suits a whole family of problems.
/// The defaults are those that do best on sparse spin glasses, where every variable is pulled
/// alike.
struct Dynamics {
  double learning_rate = 0.1;
  double friction = 0.2;  // 1 - β₁
  double temperature = 2e-4;
  double hot = 0.38;    // -γ η / scale at the start
  double cold = 0.14;   // and at the end
  double settle = 0.1;  // see Settings

  /// For categorical variables, which want longer strides.
  static Dynamics categorical();

  /// The same motion in time steps short enough for an energy whose stiffest direction is
  /// `stiffness` times as steep as a typical one. With longer steps all variables swing in unison.
  [[nodiscard]] Dynamics stable_for(double stiffness) const;
};

/// How a problem wants to be annealed under a preset. Options override it.
struct Settings {
  /// The published settings, for a problem that has none of its own.
  static Settings paper();
  /// Momentum steps on the gradient at the rounded state, for gradients of size `scale`.
  static Settings automatic(double scale, const Dynamics& dynamics = {});

  UpdateRule rule;
  Gradient gradient = Gradient::relaxed;
  double temperature = 0;
  double gamma_min = 0;
  double gamma_max = 0;
  std::optional<double> penalty;

  /// The last share of an anneal, in which a negative γ and the noise fade to nothing.
  double settle = 0;
};

/// `settings` with every value that `options` sets.
Settings overridden(Settings settings, const Options& options);

/// `options` with every annealing value filled in from `settings`.
Options filled(Options options, const Settings& settings);

}  // namespace pqqa
