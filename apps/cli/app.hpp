#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "pqqa/apps/cli/flags.hpp"
#include "pqqa/problems/formats/read_model.hpp"
#include "pqqa/problems/model.hpp"

namespace pqqa::cli {

/// One instance's problem, with what the reports say about it.
struct Task {
  std::unique_ptr<Problem> problem;
  std::string objective_name;
  /// The problem's own flags, as they appear among the JSON's options.
  Metrics settings{};

  // For a graph, the rest is filled in from the file.
  std::int64_t edges = 0;
  std::array<std::string, 2> size_words{"nodes", "edges"};
  std::vector<std::string> names{};
  std::string convention{};  // how the file was understood, where files differ
  std::optional<Graph> graph{};
  std::vector<Cities::Place> tour_places{};

  /// For solution files other than one label per variable. Reads the file at a path.
  std::function<Labels(const std::string&)> read_solution{};
  /// Warnings about the result, such as that it beats the file's stated optimum.
  std::function<std::vector<std::string>(const Labels&, const Score&)> review{};
  /// The problem again, if it is a model. Reports then have its values, bound and violations.
  const ModelProblem* model = nullptr;
};

using Tasks = Loaded<std::vector<Task>>;

/// All that sets one solver's command line apart from the others.
struct App {
  std::string name;
  std::string purpose;
  std::string example;  // arguments, for the help text
  std::string input = "a graph";
  bool uses_edge_weights = false;
  bool uses_node_weights = false;
  bool has_penalty = false;
  bool has_several_per_file = false;
  std::function<void(Flags&)> add_flags{};
  /// A solver for graphs sets the first, and any other the second.
  std::function<Task(const Graph&)> make_task{};
  std::function<Tasks(InputFile, const ReadOptions&)> read_tasks{};
};

/// The whole of a solver's main. Returns the exit status.
int run(const App& app, int argc, char** argv);

}  // namespace pqqa::cli
