#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "pqqa/apps/cli/report.hpp"
#include "pqqa/apps/cli/spellings.hpp"
#include "pqqa/apps/cli/text.hpp"

namespace pqqa::cli {
namespace {

std::string spaced(std::string_view name) {
  std::string words(name);
  std::replace(words.begin(), words.end(), '_', ' ');
  return words;
}

void add_run_rows(Rows& rows, const Summary& run, double seconds) {
  if (run.options.solutions > 1) {
    std::vector<std::string> objectives;
    for (const Candidate& solution : run.solutions) {
      objectives.push_back(format_number(solution.score.objective));
    }
    rows.emplace_back("solutions",
                      fmt::format("{} (--json lists them)", fmt::join(objectives, ", ")));
  }
  const std::string steps = run.options.engine == Engine::automatic
                                ? "steps of local search"
                                : fmt::format("{} steps of the {} engine", spelling(run.rule),
                                              spelling(run.options.engine));
  rows.emplace_back("stopped", fmt::format("{}, after {} {}", spaced(spelling(run.stop_reason)),
                                           run.steps, steps));
  rows.emplace_back("time",
                    fmt::format("{:.2f} s; best found at {:.2f} s", seconds, run.seconds.to_best));
}

void add_model_rows(Rows& rows, const Report& report) {
  constexpr std::size_t kMostShown = 10;
  if (report.run && !report.score.feasible)
    rows.emplace_back("outcome", "no solution was found; there may still be one");
  if (const std::optional<double> bound = report.bound()) {
    rows.emplace_back("bound",
                      format_number(*bound) +
                          (report.gap() ? fmt::format(" (gap {:.3g}%)", 100 * *report.gap()) : ""));
  }
  for (std::size_t index = 0; index < std::min(report.violations.size(), kMostShown); ++index) {
    const Violation& violation = report.violations[index];
    rows.emplace_back("violated", fmt::format("{}, by {:.6g}", printable(violation.constraint),
                                              violation.amount));
  }
  if (report.violations.size() > kMostShown)
    rows.emplace_back("violated", fmt::format("{} more (--json lists them)",
                                              report.violations.size() - kMostShown));
}

}  // namespace

std::optional<double> Report::gap() const {
  if (!bound() || !score.feasible) return std::nullopt;
  const double distance = std::abs(score.objective - *bound());
  return distance == 0 ? 0 : distance / std::max(std::abs(score.objective), std::abs(*bound()));
}

std::string format_size(const Report& report) {
  const Task& task = report.task;
  return fmt::format("{} {}, {} {}", report.variables(), task.size_words[0], task.edges,
                     task.size_words[1]);
}

Rows result_rows(const Report& report) {
  const Task& task = report.task;
  Rows rows{
      {task.objective_name, fmt::format("{} ({})", format_number(report.score.objective),
                                        report.score.feasible ? "feasible" : "NOT feasible")}};
  if (!task.convention.empty()) rows.emplace_back("convention", task.convention);
  for (const auto& [name, value] : report.metrics) {
    if (name == task.objective_name) continue;
    rows.emplace_back(spaced(name),
                      as_integer(value) ? format_number(value) : fmt::format("{:.6g}", value));
  }
  if (task.model != nullptr) add_model_rows(rows, report);
  if (report.run) add_run_rows(rows, *report.run, report.total_seconds);
  if (!report.solution_file.empty()) rows.emplace_back("solution", printable(report.solution_file));
  return rows;
}

std::string format_summary(const Report& report) {
  std::string text = fmt::format("{}: {}\n", printable(report.instance), format_size(report));
  for (const auto& [label, value] : result_rows(report))
    text += fmt::format("  {:<14} {}\n", label, value);
  return text;
}

}  // namespace pqqa::cli
