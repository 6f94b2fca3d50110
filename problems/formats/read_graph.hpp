#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pqqa/problems/graph/graph.hpp"

namespace pqqa {

/// A graph with what its file said about it.
struct Instance {
  Graph graph;
  /// The file's own name for each node, in UTF-8. Empty when the nodes are numbered 1 to n.
  std::vector<std::string> names;
  /// The format that was read, as ReadOptions::format spells it.
  std::string format;
  /// One sentence for each kind of data that was dropped or reinterpreted.
  std::vector<std::string> warnings;
};

/// Settles what a file leaves open. Messages call a text field `some_name` "--some-name".
struct ReadOptions {
  /// dimacs, dimacs-binary, gset, metis, mtx, pace, edgelist (or snap), konect, csv (or tsv), cnf,
  /// matrix, adjlist, sif, tgf, graphml, gml, json.
  std::string format = "auto";
  /// Any name that iconv knows, such as windows-1251 or shift_jis.
  std::string encoding = "auto";
  /// Whether an edge list's first row names its columns: yes or no.
  std::string header = "auto";
  /// What separates an edge list's columns: comma, semicolon, tab, pipe or space.
  std::string delimiter = "auto";
  /// The decimal mark of the weights: point or comma.
  std::string decimal = "auto";
  /// Columns of an edge list, by name or by position from 1. The weight column may be "none",
  /// or the name of an attribute.
  std::string source_column = "auto";
  std::string target_column = "auto";
  std::string weight_column = "auto";
  /// The weight of a pair that is listed more than once: sum, min, max, first or last.
  std::string repeated_edges = "auto";

  /// Set by the problem. Weights that it does not use are dropped, with a warning.
  bool uses_edge_weights = true;
  bool uses_node_weights = true;

  int threads = 1;  // for sorting the edges of a large file
};

/// Throws OptionError for a field with an unknown value. The readers call it themselves.
void validate(const ReadOptions& options);

/// Reads a file, or standard input for "-". Throws InputError reading "file:line: cause".
Instance read_graph(const std::string& path, const ReadOptions& options = {});

/// Reads a file's bytes. `name` appears in messages, and its extension is a hint at the format.
Instance parse_graph(std::string bytes, std::string_view name, const ReadOptions& options = {});

}  // namespace pqqa
