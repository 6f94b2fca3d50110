#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "pqqa/problems/formats/read_graph.hpp"
#include "pqqa/problems/formats/text/lines.hpp"
#include "pqqa/problems/formats/text/weight_parser.hpp"

namespace pqqa::formats {

/// A graph as its file lists it, self loops and repeats included.
struct Listing {
  Node nodes = 0;
  std::vector<Edge> edges;
  std::vector<double> node_weights;
  std::vector<std::string> names;
};

/// One file being read.
struct Source {
  Source(std::string_view text, std::string_view name, const ReadOptions& read_options)
      : lines(text, name),
        options(read_options),
        edge_weights(options.decimal),
        node_weights(options.decimal) {}

  template <typename... Args>
  void warn(fmt::format_string<Args...> warning, Args&&... args) {
    warnings.push_back(fmt::format(warning, std::forward<Args>(args)...));
  }

  /// Says that the text on the current line is passed over. Only the first title is reported.
  void skip_title(const Lines& at);

  /// Moves past any title to the first line of plain counts, and returns them.
  std::vector<double> read_counts();

  /// Throws unless a graph of this size is within the limits and fits in memory.
  void require_room(double nodes, double edges) const;

  /// Throws if the file has ended before `declared` items.
  void require_complete(std::int64_t found, std::int64_t declared, std::string_view items) const;

  Lines lines;
  const ReadOptions& options;
  WeightParser edge_weights;
  WeightParser node_weights;
  std::vector<std::string> warnings;
  bool title_reported = false;
};

}  // namespace pqqa::formats
