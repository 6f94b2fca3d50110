#include "pqqa/core/options.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

constexpr int kMostThreads = 4096;
constexpr int kHighestEntropyPower = 16;
// Beyond this the kernels' single precision overflows.
constexpr double kLargestSetting = 1e12;

template <typename Value, typename Rule>
void require(const char* option, const std::optional<Value>& value, Rule holds,
             const std::string& rule) {
  if (value && !(std::isfinite(static_cast<double>(*value)) && holds(*value))) {
    throw OptionError(option, fmt::format("must be {}, not {}", rule, *value));
  }
}

}  // namespace

std::string Options::device_type() const {
  const std::size_t last = device.find_last_not_of("0123456789");
  const bool has_index = last < device.size() - 1 && device[last] == ':';
  return has_index ? device.substr(0, last) : device;
}

void Options::validate() const {
  const auto any = [](double /*value*/) { return true; };
  const auto positive = [](auto value) { return value > 0; };
  const auto not_negative = [](auto value) { return value >= 0; };
  const auto moderate = [](double value) { return value >= 0 && value <= kLargestSetting; };
  const auto moderate_positive = [&](double value) { return value > 0 && moderate(value); };
  const auto thread_count = [](int value) { return value > 0 && value <= kMostThreads; };
  const auto even_power = [](int value) {
    return value >= 2 && value <= kHighestEntropyPower && value % 2 == 0;
  };

  require("threads", threads, thread_count, fmt::format("from 1 to {}", kMostThreads));
  require("steps", steps, not_negative, "0 or more");
  require("time_limit", time_limit, positive, "a positive number of seconds");
  require("target", target, any, "a finite number");
  require("solutions", std::optional(solutions), positive, "1 or more");
  require("min_distance", std::optional(min_distance), positive, "1 or more");
  require("exchange_period", std::optional(exchange_period), positive, "1 or more");
  require("replicas", replicas, positive, "1 or more");
  require("learning_rate", learning_rate, moderate_positive, "above 0 and at most 1e12");
  require("temperature", temperature, moderate, "from 0 to 1e12");
  require("gamma_min", gamma_min, any, "a finite number");
  require("gamma_max", gamma_max, any, "a finite number");
  require("entropy_power", entropy_power, even_power,
          fmt::format("an even number from 2 to {}", kHighestEntropyPower));
  require("diversity", diversity, not_negative, "a finite number, 0 or more");
  require("weight_decay", weight_decay, moderate, "from 0 to 1e12");
  require("penalty", penalty, moderate_positive, "above 0 and at most 1e12");
  require("checkpoint_interval", std::optional(checkpoint_interval), not_negative,
          "0 or more seconds");
  if (gamma_min && gamma_max && *gamma_min > *gamma_max) {
    throw OptionError("gamma_min", fmt::format("must not be above the final γ of {}, but is {}",
                                               *gamma_max, *gamma_min));
  }
  if (!schedule) throw OptionError("schedule", "must be a function, but is empty");
  for (const Callback& callback : callbacks) {
    if (!callback) throw OptionError("callbacks", "must be functions, but one is empty");
  }
  if (engine == Engine::fused && map != Map::clamp) {
    throw OptionError("map", "must be clamp on the fused engine");
  }
}

}  // namespace pqqa
