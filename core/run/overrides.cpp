#include "pqqa/core/run/overrides.hpp"

#include <utility>

namespace pqqa {
namespace {

/// By its values, since an inline function has another address in each shared library.
bool is_linear(const Schedule& schedule) {
  constexpr int kPoints = 64;
  for (int point = 0; point <= kPoints; ++point) {
    const double progress = static_cast<double>(point) / kPoints;
    if (schedule(progress, -2, 1) != linear_schedule(progress, -2, 1)) return false;
  }
  return true;
}

}  // namespace

std::optional<std::string_view> annealer_override(const Options& options, bool is_meant_for_them) {
  const auto differs = [&](const auto& option, auto theirs) {
    return option && !(is_meant_for_them && *option == theirs);
  };
  for (const auto& [name, is_set] : {std::pair{"schedule", !is_linear(options.schedule)},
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
