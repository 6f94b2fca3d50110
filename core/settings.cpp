#include "pqqa/core/settings.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/tuning/run.hpp"

namespace pqqa {

Settings Settings::paper() {
  Settings settings;
  settings.rule.diversity = 0.1;
  settings.rule.learning_rate = 1;
  settings.temperature = 0.001;
  settings.gamma_min = -2;
  settings.gamma_max = 0.1;
  return settings;
}

Dynamics Dynamics::categorical() { return tuning::kCategorical; }

Dynamics Dynamics::stable_for(double stiffness) const {
  const double shortening = std::sqrt(std::max(stiffness / tuning::kStableStiffness, 1.0));
  return {learning_rate / shortening, friction / shortening, temperature,
          hot / shortening,           cold / shortening,     settle};
}

Settings Settings::automatic(double scale, const Dynamics& dynamics) {
  Settings settings;
  settings.rule = {.learning_rate = dynamics.learning_rate,
                   .beta1 = 1 - dynamics.friction,
                   .weight_decay = 0,
                   .entropy_power = 2,
                   .scale = scale,
                   .adaptive = false,
                   .noise_period = tuning::kNoisePeriod};
  settings.gradient = Gradient::rounded;
  settings.temperature = dynamics.temperature;
  settings.gamma_min = -dynamics.hot * scale / dynamics.learning_rate;
  settings.gamma_max = -dynamics.cold * scale / dynamics.learning_rate;
  settings.settle = dynamics.settle;
  return settings;
}

Settings overridden(Settings settings, const Options& options) {
  UpdateRule& rule = settings.rule;
  // Without a second moment it is γ η that sets the heat, so γ follows a changed learning rate.
  const double stretch =
      rule.adaptive ? 1 : rule.learning_rate / options.learning_rate.value_or(rule.learning_rate);
  if (options.update == Update::langevin) {
    if (rule.adaptive) {
      rule.learning_rate = tuning::kLangevinRate;
      rule.scale = 1;
    }
    rule.beta1 = rule.weight_decay = 0;
    rule.adaptive = false;
    rule.noise_period = 1;
  }
  rule.learning_rate = options.learning_rate.value_or(rule.learning_rate);
  rule.weight_decay = options.weight_decay.value_or(rule.weight_decay);
  rule.entropy_power = options.entropy_power.value_or(rule.entropy_power);
  rule.diversity = options.diversity.value_or(rule.diversity);
  settings.gradient = options.gradient.value_or(settings.gradient);
  settings.temperature = options.temperature.value_or(settings.temperature);
  settings.gamma_min = options.gamma_min.value_or(settings.gamma_min * stretch);
  settings.gamma_max = options.gamma_max.value_or(settings.gamma_max * stretch);
  // An end that the user left open must not cross the one that they set.
  if (settings.gamma_min > settings.gamma_max) {
    settings.gamma_min = settings.gamma_max =
        options.gamma_min ? settings.gamma_min : settings.gamma_max;
  }
  if (settings.penalty && options.penalty) settings.penalty = options.penalty;
  return settings;
}

Options filled(Options options, const Settings& settings) {
  options.learning_rate = settings.rule.learning_rate;
  options.weight_decay = settings.rule.weight_decay;
  options.entropy_power = settings.rule.entropy_power;
  options.diversity = settings.rule.diversity;
  options.gradient = settings.gradient;
  options.temperature = settings.temperature;
  options.gamma_min = settings.gamma_min;
  options.gamma_max = settings.gamma_max;
  options.penalty = settings.penalty;
  return options;
}

}  // namespace pqqa
