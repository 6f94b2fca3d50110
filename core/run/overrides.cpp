#include "pqqa/core/run/overrides.hpp"

#include <utility>

namespace pqqa {

std::optional<std::string_view> annealer_override(const Options& options, bool is_meant_for_them) {
  const auto* schedule = options.schedule.target<double (*)(double, double, double)>();
  const auto differs = [&](const auto& option, auto theirs) {
    return option && !(is_meant_for_them && *option == theirs);
  };
  for (const auto& [name, is_set] :
       {std::pair{"schedule", schedule == nullptr || *schedule != linear_schedule},
        {"update", options.update != Update::adamw},
        {"map", options.map != Map::clamp},
        {"gradient", differs(options.gradient, Gradient::relaxed)},
        {"entropy_power", differs(options.entropy_power, 2)},
        {"diversity", differs(options.diversity, 0)},
        {"weight_decay", differs(options.weight_decay, 0)},
        {"learning_rate", options.learning_rate && !is_meant_for_them},
        {"temperature", options.temperature && !is_meant_for_them},
        {"gamma_min", options.gamma_min && !is_meant_for_them},
        {"gamma_max", options.gamma_max && !is_meant_for_them}}) {
    if (is_set) return name;
  }
  return std::nullopt;
}

}  // namespace pqqa
