#include "pqqa/apps/python/native/keywords.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nanobind/stl/string.h>

#include <map>

#include "pqqa/apps/cli/spellings.hpp"
#include "pqqa/apps/python/native/arrays.hpp"

namespace pqqa::python {
namespace {

struct Keyword {
  std::string name;
  nb::handle value;

  [[noreturn]] void refuse(std::string_view wanted) const {
    throw nb::type_error(
        fmt::format("{} must be {}, not {}", name, wanted, nb::repr(value).c_str()).c_str());
  }

  template <typename Kind>
  [[nodiscard]] Kind as() const {
    Kind read{};
    if (nb::try_cast(value, read)) return read;
    if (std::is_same_v<Kind, bool>) refuse("True or False");
    if (std::is_same_v<Kind, double>) refuse("a number");
    if (std::is_same_v<Kind, std::string>) refuse("a string");
    if (!PyIndex_Check(value.ptr())) refuse("a whole number");
    throw OptionError(name, fmt::format("is out of range: {}", nb::repr(value).c_str()));
  }

  [[nodiscard]] nb::handle function() const {
    if (PyCallable_Check(value.ptr()) == 0) refuse("a function");
    return value;
  }
};

using Setter = std::function<void(const Keyword&)>;
using Setters = std::map<std::string, Setter>;

template <typename Kind>
Setter into(Kind& field) {
  return [&field](const Keyword& keyword) { field = keyword.as<Kind>(); };
}

template <typename Kind>
Setter into(std::optional<Kind>& field) {
  return [&field](const Keyword& keyword) { field = keyword.as<Kind>(); };
}

template <typename Field, typename Choices>
Setter chosen_into(Field& field, const Choices& choices) {
  return [&field, &choices](const Keyword& keyword) {
    const auto given = keyword.as<std::string>();
    std::vector<std::string_view> words;
    for (const auto choice : choices) {
      if (words.emplace_back(cli::spelling(choice)) != given) continue;
      field = choice;
      return;
    }
    throw OptionError(keyword.name,
                      fmt::format("must be '{}', not '{}'", fmt::join(words, "' or '"), given));
  };
}

void set_all(const Setters& setters, const nb::dict& keywords) {
  for (const auto [name, value] : keywords) {
    const auto setter = setters.find(nb::cast<std::string>(name));
    if (setter == setters.end())
      throw nb::type_error(fmt::format("unknown option {}", nb::repr(name).c_str()).c_str());
    if (!value.is_none()) setter->second({setter->first, value});
  }
}

Schedule as_schedule(nb::handle function) {
  return [function](double progress, double gamma_min, double gamma_max) {
    const nb::gil_scoped_acquire gil;
    const nb::object gamma = function(progress, gamma_min, gamma_max);
    return Keyword{"the schedule's result", gamma}.as<double>();
  };
}

Callback as_callback(nb::handle function) {
  return [function](const Progress& progress) {
    const nb::gil_scoped_acquire gil;
    return nb::cast<bool>(function(Progress(progress))) ? Action::stop : Action::proceed;
  };
}

Trace as_trace(nb::handle function) {
  return [function](const Sample& sample) {
    const nb::gil_scoped_acquire gil;
    function(Sample(sample));
  };
}

}  // namespace

Options parse_options(const nb::dict& keywords) {
  Options options;
  set_all({{"preset", chosen_into(options.preset, cli::kPresets)},
           {"engine", chosen_into(options.engine, cli::kEngines)},
           {"device", into(options.device)},
           {"threads", into(options.threads)},
           {"seed", into(options.seed)},
           {"steps", into(options.steps)},
           {"time_limit", into(options.time_limit)},
           {"target", into(options.target)},
           {"solutions", into(options.solutions)},
           {"min_distance", into(options.min_distance)},
           {"replicas", into(options.replicas)},
           {"learning_rate", into(options.learning_rate)},
           {"temperature", into(options.temperature)},
           {"gamma_min", into(options.gamma_min)},
           {"gamma_max", into(options.gamma_max)},
           {"entropy_power", into(options.entropy_power)},
           {"diversity", into(options.diversity)},
           {"weight_decay", into(options.weight_decay)},
           {"penalty", into(options.penalty)},
           {"gradient", chosen_into(options.gradient, cli::kGradients)},
           {"update", chosen_into(options.update, cli::kUpdates)},
           {"map", chosen_into(options.map, cli::kMaps)},
           {"polish", into(options.polish)},
           {"reduce", into(options.reduce)},
           {"cooperate", into(options.cooperate)},
           {"checkpoint", into(options.checkpoint)},
           {"checkpoint_interval", into(options.checkpoint_interval)},
           {"resume", into(options.resume)},
           {"schedule",
            [&](const Keyword& given) { options.schedule = as_schedule(given.function()); }},
           {"callbacks",
            [&](const Keyword& given) { options.callbacks = {as_callback(given.function())}; }},
           {"trace", [&](const Keyword& given) { options.trace = as_trace(given.function()); }}},
          keywords);
  return options;
}

ReadOptions parse_reading(const nb::dict& keywords) {
  ReadOptions reading;
  set_all({{"format", into(reading.format)},
           {"encoding", into(reading.encoding)},
           {"header", into(reading.header)},
           {"delimiter", into(reading.delimiter)},
           {"decimal", into(reading.decimal)},
           {"source_column", into(reading.source_column)},
           {"target_column", into(reading.target_column)},
           {"weight_column", into(reading.weight_column)},
           {"repeated_edges", into(reading.repeated_edges)}},
          keywords);
  return reading;
}

}  // namespace pqqa::python
