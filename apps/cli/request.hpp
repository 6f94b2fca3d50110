#pragma once

#include <string>
#include <vector>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/core/options.hpp"
#include "pqqa/problems/formats/read_graph.hpp"

namespace pqqa::cli {

/// Where an instance comes from.
struct Origin {
  std::string name;  // a path, "-" for standard input, or a generator's spec
  bool generated = false;
};

/// What a command line asks for. An empty path means that its flag was not given.
struct Request {
  std::vector<Origin> origins;
  ReadOptions reading;
  Options options;

  std::string output;
  std::string save_instance;
  std::string initial;
  std::string verify;
  std::string report;
  std::string trace;
  std::optional<int> problem;  // which of a file's instances, from 1
  std::optional<int> solutions;
  bool json = false;

  /// The answer to --help or --version. When set, there is nothing else to do.
  std::string information;
};

/// The flags that settle a table's layout, and those that say which column is which.
void add_table_flags(Flags& flags, ReadOptions& reading);
void add_column_flags(Flags& flags, ReadOptions& reading);

/// Throws InputError for bad usage. Touches no file.
Request parse_request(const App& app, std::vector<std::string> arguments, Team* team);

}  // namespace pqqa::cli
