#pragma once

#include <array>
#include <string_view>

#include "pqqa/core/summary.hpp"

namespace pqqa::cli {

// How flags and reports spell the library's enumerations. Scripts rely on these words.

inline constexpr std::array kPresets{Preset::automatic, Preset::paper};
inline constexpr std::array kEngines{Engine::automatic, Engine::fused, Engine::autograd,
                                     Engine::compiled};
inline constexpr std::array kGradients{Gradient::relaxed, Gradient::rounded};
inline constexpr std::array kUpdates{Update::adamw, Update::langevin};
inline constexpr std::array kMaps{Map::clamp, Map::sigmoid, Map::softmax};

constexpr std::string_view spelling(Update update) {
  return update == Update::langevin ? "langevin" : "adamw";
}

constexpr std::string_view spelling(Rule rule) {
  constexpr std::array<std::string_view, 4> kWords{"adamw", "momentum", "langevin", "primal-dual"};
  return kWords.at(static_cast<std::size_t>(rule));
}

constexpr std::string_view spelling(Map map) {
  if (map == Map::clamp) return "clamp";
  return map == Map::sigmoid ? "sigmoid" : "softmax";
}

constexpr std::string_view spelling(Preset preset) {
  return preset == Preset::paper ? "paper" : "auto";
}

constexpr std::string_view spelling(Gradient gradient) {
  return gradient == Gradient::rounded ? "rounded" : "relaxed";
}

constexpr std::string_view spelling(Engine engine) {
  if (engine == Engine::automatic) return "auto";
  if (engine == Engine::compiled) return "compiled";
  return engine == Engine::fused ? "fused" : "autograd";
}

constexpr std::string_view spelling(StopReason reason) {
  switch (reason) {
    case StopReason::steps:
      return "steps";
    case StopReason::time_limit:
      return "time_limit";
    case StopReason::target:
      return "target";
    case StopReason::optimal:
      return "optimal";
    case StopReason::callback:
      return "callback";
    case StopReason::interrupted:
      return "interrupted";
  }
  return "unknown";
}

}  // namespace pqqa::cli
