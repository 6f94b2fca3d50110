// One node per row, followed by its neighbours: the lists of NetworkX and Gephi, and Cytoscape's
// SIF.

#include <set>
#include <span>

#include "pqqa/problems/formats/graphs/named_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/tables/attributes.hpp"
#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

/// Rows differ in length, so the usual test for a delimiter fails. The mark that most lines have
/// counts, and else the blank.
char list_delimiter(Lines& lines, std::string_view stated) {
  constexpr std::size_t kSampleRows = 200;
  const std::string marks = possible_delimiters(lines, stated, "\t;|,");
  std::vector<std::string> sample;
  for (Lines ahead = lines; sample.size() < kSampleRows && ahead.next_data();) {
    sample.push_back(outline(ahead.line()));
  }
  const auto lines_with = [&](char mark) {
    return std::ranges::count_if(
        sample, [&](const std::string& line) { return line.find(mark) != std::string::npos; });
  };
  if (marks.size() == 1) return marks[0];
  const char best =
      std::ranges::max(std::string_view(marks).substr(0, marks.find(' ')), {}, lines_with);
  return lines_with(best) > 0 && 2 * lines_with(best) >= lines_with(' ') ? best : ' ';
}

/// Without the colon of "a: b c", and the empty cells.
std::vector<std::string_view> listed_nodes(const Table& table) {
  std::vector<std::string_view> nodes = table.cells();
  const std::string_view head = nodes[0];
  const std::size_t colon = head.ends_with(':') ? head.size() - 1 : head.find(": ");
  if (colon != std::string_view::npos) {
    nodes[0] = trim(head.substr(colon + 1));
    nodes.insert(nodes.begin(), trim(head.substr(0, colon)));
  }
  std::erase_if(nodes, [](std::string_view node) { return node.empty() || node == ":"; });
  return nodes;
}

/// NetworkX's other form has a row "node degree", and then a row "neighbour {...}" for each.
bool has_row_per_neighbor(Lines lines) {
  while (lines.next_data()) {
    const std::string_view line = trim(lines.line());
    if (line.ends_with('}')) return line.ends_with("{}") || line.find("{'") != std::string::npos;
    if (!line.empty() && !is_digit(line.back())) return false;
  }
  return false;
}

Listing read_rows_per_neighbor(Source& source, Table& table) {
  const Lines& lines = source.lines;
  NamedGraph graph(source);
  Attributes attributes;
  while (table.next()) {
    const std::int64_t degree = table.cells().size() == 2 ? to_short_count(table.cells()[1]) : -1;
    if (degree < 0 || table.cells()[0].empty()) {
      lines.fail("expected a node and its degree, but found {}", excerpt(lines.line()));
    }
    const std::string node(table.cells()[0]);
    graph.add_node(node);
    for (std::int64_t listed = 0; listed < degree; ++listed) {
      if (!table.next()) source.require_complete(listed, degree, "neighbours");
      if (table.cells().size() != 2 || table.cells()[0].empty()) {
        lines.fail("expected a neighbour and its attributes, but found {}", excerpt(lines.line()));
      }
      attributes.add_dictionary(graph.edges(), table.cells()[1], lines);
      graph.add_edge(node, table.cells()[0], 1);
    }
  }
  Listing listing = graph.finish();
  attributes.weigh_edges(listing.edges, source);
  return listing;
}

/// In SIF, the kind of the interactions stands between a node and its neighbours.
Listing read_rows(Source& source, Table& table, bool has_kinds) {
  const Lines& lines = source.lines;
  NamedGraph graph(source);
  std::set<std::string, std::less<>> kinds;
  bool doubts_title = false;
  while (table.next()) {
    const std::vector<std::string_view> nodes = has_kinds ? table.cells() : listed_nodes(table);
    if (nodes.empty() || std::ranges::count(nodes, "") > 0 || (has_kinds && nodes.size() == 2)) {
      lines.fail("expected a node{} and its neighbours, but found {}",
                 has_kinds ? ", a kind of interaction" : "", excerpt(lines.line()));
    }
    graph.add_node(nodes[0]);
    if (nodes.size() == 1 && graph.edges() == 0 && !looks_numeric(nodes[0]) &&
        !std::exchange(doubts_title, true)) {
      source.warn("read {} on line {} as a node, but it may be a title", excerpt(nodes[0]),
                  lines.number());
    }
    if (nodes.size() == 1) continue;
    if (has_kinds && !kinds.contains(nodes[1])) kinds.emplace(nodes[1]);
    for (const std::string_view other : std::span(nodes).subspan(has_kinds ? 2 : 1)) {
      graph.add_edge(nodes[0], other, 1);
    }
  }
  if (kinds.size() > 1) {
    source.warn("the interactions {} are all edges alike",
                quoted_list({kinds.begin(), kinds.end()}));
  }
  Listing listing = graph.finish();
  if (listing.nodes == 0) lines.fail("the file has no nodes, only comments or blanks");
  return listing;
}

/// A list of edges with a damaged row is ragged too, but does not give each node one row.
bool gives_each_node_a_row(Lines lines, char delimiter) {
  constexpr std::size_t kRowsToJudge = 200;
  std::set<std::size_t> widths;
  std::set<std::string, std::less<>> heads;
  bool has_colons = true;
  Lines again = lines;
  for (Table table(lines, delimiter); table.next();) {
    const std::vector<std::string_view> nodes = listed_nodes(table);
    if (nodes.empty() || !heads.emplace(nodes[0]).second) return false;
    has_colons = has_colons && nodes[0] != table.cells()[0];
    widths.insert(nodes.size());
    if (heads.size() > kRowsToJudge && widths.size() <= 2 && !has_colons) return false;
  }
  if (has_colons) return heads.size() > 1;
  if (widths.size() < 2 || *widths.rbegin() < 3) return false;
  for (Table table(again, delimiter); table.next();) {
    const std::vector<std::string_view> nodes = listed_nodes(table);
    const auto has_row = [&](std::string_view node) { return heads.contains(node); };
    if (!std::ranges::all_of(nodes, has_row) || std::ranges::count(nodes, nodes[0]) > 1)
      return false;
  }
  return true;
}

}  // namespace

bool is_adjacency_list(Source& source) {
  Lines lines = source.lines;
  // NetworkX writes the time into the second comment.
  Lines stamp = lines;
  if (stamp.next() && stamp.comment() && stamp.next() && stamp.line().starts_with("# GMT ")) {
    return true;
  }
  try {
    const char delimiter = list_delimiter(lines, source.options.delimiter);
    if (!gives_each_node_a_row(lines, delimiter)) return false;
  } catch (const InputError&) {
    return false;
  }
  source.warn("read each row as a node and its neighbours; --format overrides");
  return true;
}

Listing read_adjacency_list(Source& source) {
  Table table(source.lines, list_delimiter(source.lines, source.options.delimiter));
  return has_row_per_neighbor(source.lines) ? read_rows_per_neighbor(source, table)
                                            : read_rows(source, table, /*has_kinds=*/false);
}

Listing read_sif(Source& source) {
  Table table(source.lines, list_delimiter(source.lines, source.options.delimiter));
  return read_rows(source, table, /*has_kinds=*/true);
}

}  // namespace pqqa::formats
