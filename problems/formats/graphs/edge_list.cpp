// One edge per row: SNAP, CSV, TSV and NetworkX's edge lists.

#include <algorithm>

#include "pqqa/problems/formats/graphs/named_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/tables/attributes.hpp"
#include "pqqa/problems/formats/tables/columns.hpp"
#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

struct DeclaredSize {
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
};

/// From SNAP's comment "# Nodes: 5242 Edges: 28980".
DeclaredSize read_declared_size(Lines lines) {
  while (lines.next() && (lines.comment() || lines.blank())) {
    Words words(lines.comment_text());
    if (!is_one_of(words.next(), {"nodes:"})) continue;
    const auto nodes = to_integer(words.next());
    if (!nodes || !is_one_of(words.next(), {"edges:"})) continue;
    return {*nodes, to_integer(words.next()).value_or(0)};
  }
  return {};
}

double weight_of(const std::vector<std::string_view>& cells, const Columns& columns,
                 Source& source) {
  if (!columns.weight) return 1;
  const std::string_view cell = *columns.weight < cells.size() ? cells[*columns.weight] : "";
  if (cell.empty() && !source.options.uses_edge_weights) return 1;
  return source.edge_weights.parse(cell, source.lines);
}

void require_shape(const std::vector<std::string_view>& cells, const Columns& columns,
                   const TableHead& head, const Lines& lines) {
  const std::string_view advice =
      head.header.empty() ? "; --format adjlist reads rows of a node and its neighbours" : "";
  if (std::max(columns.from, columns.to) >= cells.size() || cells[columns.from].empty() ||
      cells[columns.to].empty()) {
    lines.fail("an edge needs two nodes, but the line is {}{}", excerpt(lines.line()), advice);
  }
  // Under a header, the last cells may be left out.
  if (cells.size() > columns.width || (cells.size() < columns.width && head.header.empty())) {
    lines.fail("the line has {} columns, but line {} has {}{}", cells.size(), head.line,
               columns.width, advice);
  }
}

}  // namespace

Listing read_edge_list(Source& source) { return read_pair_table(source, /*needs_values=*/false); }

Listing read_pair_table(Source& source, bool needs_values) {
  Lines& lines = source.lines;
  const ReadOptions& options = source.options;
  const DeclaredSize declared = read_declared_size(lines);
  const char delimiter = choose_delimiter(lines, options.delimiter);
  if (delimiter == ';') source.edge_weights.expect_decimal_commas();
  const TableHead head = read_table_head(source, delimiter);
  if (head.rows.empty()) lines.fail("the file has a header, but no edges");
  const auto require_entries = [&](bool holds) {
    if (holds || !needs_values) return;
    lines.fail_at(head.line, "expected rows of 'i j value', or a square matrix");
  };
  require_entries(!head.header.empty() || head.rows[0].size() <= 4 ||
                  options.weight_column != "auto");
  const Columns columns = choose_columns(head, delimiter, source);
  require_entries(columns.weight || columns.attributes);
  const bool header_could_be_data = counts_columns(head.header);

  NamedGraph graph(source);
  Attributes attributes;
  Table table(lines, delimiter);
  std::int64_t repeated_header_line = 0;
  while (table.next()) {
    const auto& cells = table.cells();
    if (!header_could_be_data && std::ranges::equal(cells, head.header)) {
      repeated_header_line = lines.number();
      continue;
    }
    require_shape(cells, columns, head, lines);
    if (columns.attributes && *columns.attributes < cells.size()) {
      attributes.add_dictionary(graph.edges(), cells[*columns.attributes], lines);
    }
    graph.add_edge(cells[columns.from], cells[columns.to], weight_of(cells, columns, source));
  }
  source.require_complete(graph.edges(), declared.edges, "edges");
  Listing listing = graph.finish();
  if (columns.attributes) attributes.weigh_edges(listing.edges, source);

  if (repeated_header_line != 0) {
    source.warn("skipped the header where it is repeated, as on line {}", repeated_header_line);
  }
  if (const std::int64_t line = table.doubtful_comment_line(); line != 0) {
    source.warn("skipped line {} as a comment; quote a name that starts with # or %", line);
  }
  if (const auto listed = std::ssize(listing.edges);
      declared.edges > 0 && listed != declared.edges && listed != 2 * declared.edges) {
    source.warn("the comments declare {} edges, but {} are listed; read them all", declared.edges,
                listed);
  }
  if (declared.nodes > listing.nodes) {
    source.warn("the comments declare {} nodes, but only the {} that have edges are kept",
                declared.nodes, listing.nodes);
  }
  return listing;
}

}  // namespace pqqa::formats
