#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/core/summary.hpp"

namespace pqqa::cli {

/// What is said about one instance.
struct Report {
  std::string problem;
  std::string instance;
  const Task& task;
  std::string solution_file;  // the one written or verified, if any
  bool lists_solutions = false;
  double read_seconds = 0;
  double total_seconds = 0;
  Labels labels{};
  Score score{};
  Metrics metrics{};
  std::optional<Summary> run{};  // absent when a solution was only verified
  std::vector<Sample> trace{};
  std::vector<Violation> violations{};  // of a model

  [[nodiscard]] std::size_t variables() const {
    return task.model != nullptr ? task.model->model().variables.size() : labels.size();
  }
  /// For a model's run, what no feasible solution beats.
  [[nodiscard]] std::optional<double> bound() const {
    return task.model != nullptr && run ? run->bound : std::nullopt;
  }
  /// The distance to that, as a share of the larger of the two.
  [[nodiscard]] std::optional<double> gap() const;
};

/// Labels with their values.
using Rows = std::vector<std::pair<std::string, std::string>>;

std::string format_size(const Report& report);
Rows result_rows(const Report& report);
/// The resolved options of a run, as the JSON has them.
Rows option_rows(const Report& report);

/// A few lines for a person.
std::string format_summary(const Report& report);

/// One line of JSON, in ASCII whatever bytes the names hold.
std::string format_json(const Report& report);

/// CSV, with a header.
std::string format_trace(const std::vector<Sample>& trace);

}  // namespace pqqa::cli
