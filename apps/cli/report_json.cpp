#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "pqqa/apps/cli/report.hpp"
#include "pqqa/apps/cli/spellings.hpp"
#include "pqqa/apps/cli/text.hpp"
#include "pqqa/core/team.hpp"

namespace pqqa::cli {
namespace {

using Json = nlohmann::ordered_json;

Json number(double value) {
  const auto integer = as_integer(value);
  return integer ? Json(*integer) : Json(value);
}

template <typename T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

void add_numbers(Json& object, const Metrics& numbers) {
  for (const auto& [name, value] : numbers) object.emplace(name, number(value));
}

Json options_object(const Options& options, const Metrics& settings) {
  Json object;
  object["preset"] = spelling(options.preset);
  object["engine"] = spelling(options.engine);
  object["device"] = options.device;
  object["threads"] = or_null(options.threads);
  object["seed"] = options.seed;
  object["steps"] = or_null(options.steps);
  object["time_limit"] = or_null(options.time_limit);
  object["target"] = options.target ? number(*options.target) : Json();
  object["replicas"] = or_null(options.replicas);
  object["learning_rate"] = or_null(options.learning_rate);
  object["temperature"] = or_null(options.temperature);
  object["gamma_min"] = or_null(options.gamma_min);
  object["gamma_max"] = or_null(options.gamma_max);
  object["entropy_power"] = or_null(options.entropy_power);
  object["diversity"] = or_null(options.diversity);
  object["weight_decay"] = or_null(options.weight_decay);
  object["penalty"] = or_null(options.penalty);
  object["gradient"] = options.gradient ? Json(spelling(*options.gradient)) : Json();
  object["update"] = spelling(options.update);
  object["map"] = spelling(options.map);
  object["solutions"] = options.solutions;
  object["min_distance"] = options.min_distance;
  object["processes"] = options.team != nullptr ? options.team->size() : 1;
  object["exchange_period"] = options.exchange_period;
  object["polish"] = options.polish;
  object["reduce"] = options.reduce;
  object["cooperate"] = options.cooperate;
  add_numbers(object, settings);
  return object;
}

void add_run(Json& object, const Summary& run, const Report& report) {
  object["objective_before_polish"] = number(run.objective_before_polish);
  object["stop_reason"] = spelling(run.stop_reason);
  object["steps"] = run.steps;
  object["engine"] = spelling(run.options.engine);
  object["engine_note"] = run.engine_note;
  object["rule"] = spelling(run.rule);
  object["options"] = options_object(run.options, report.task.settings);
  Json& seconds = object["seconds"];
  seconds["read"] = report.read_seconds;
  seconds["anneal"] = run.seconds.anneal;
  seconds["polish"] = run.seconds.polish;
  seconds["total"] = report.total_seconds;
  seconds["to_best"] = run.seconds.to_best;
  if (!report.lists_solutions) return;
  const ModelProblem* model = report.task.model;
  for (const auto& [labels, score] : run.solutions) {
    object["solutions"].push_back(
        {{"objective", number(score.objective)},
         {"feasible", score.feasible},
         {"solution", model != nullptr ? Json(model->values(labels)) : Json(labels)}});
  }
  if (!report.task.names.empty()) object["names"] = report.task.names;
  if (model == nullptr) return;
  for (const MathModel::Variable& variable : model->model().variables)
    object["names"].push_back(variable.name);
}

void add_model(Json& object, const Report& report) {
  object["bound"] = report.bound() ? number(*report.bound()) : Json();
  object["gap"] = or_null(report.gap());
  object["violations"] = Json::array();
  for (const Violation& violation : report.violations)
    object["violations"].push_back({{"name", violation.constraint}, {"amount", violation.amount}});
}

}  // namespace

Rows option_rows(const Report& report) {
  Rows rows;
  const Json options = options_object(report.run->options, report.task.settings);
  for (const auto& option : options.items()) {
    const Json& value = option.value();
    if (value.is_null()) continue;
    if (option.key() == "update") {
      rows.emplace_back("rule", spelling(report.run->rule));
      continue;
    }
    rows.emplace_back(option.key(), value.is_string() ? value.get<std::string>()
                                    : value.is_number_float()
                                        ? fmt::format("{:.4g}", value.get<double>())
                                        : value.dump());
  }
  return rows;
}

std::string format_json(const Report& report) {
  Json object;
  object["problem"] = report.problem;
  object["instance"] = report.instance;
  object["nodes"] = report.variables();
  object["edges"] = report.task.edges;
  if (!report.task.convention.empty()) object["convention"] = report.task.convention;
  object["objective"] = number(report.score.objective);
  object["feasible"] = report.score.feasible;
  add_numbers(object, report.metrics);
  if (report.task.model != nullptr) add_model(object, report);
  if (report.run) add_run(object, *report.run, report);
  if (!report.solution_file.empty()) object["solution_file"] = report.solution_file;
  return object.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) + '\n';
}

}  // namespace pqqa::cli
