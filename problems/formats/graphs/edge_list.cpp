// One edge per row: SNAP, CSV, TSV and NetworkX's edge lists.

#include <algorithm>

#include "pqqa/problems/formats/graphs/named_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"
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

/// The weight within NetworkX's "{'weight': 2.5}", which defaults to 1.
std::string_view weight_attribute(std::string_view attributes) {
  constexpr std::string_view kKey = "'weight':";
  const std::size_t key = attributes.find(kKey);
  if (key == std::string_view::npos) return "1";
  attributes.remove_prefix(key + kKey.size());
  return trim(attributes.substr(0, attributes.find_first_of(",}")));
}

double weight_of(const std::vector<std::string_view>& cells, const Columns& columns,
                 Source& source) {
  if (!columns.weight) return 1;
  std::string_view cell = *columns.weight < cells.size() ? cells[*columns.weight] : "";
  if (cell.starts_with('{')) cell = weight_attribute(cell);
  if (cell.empty() && !source.options.uses_edge_weights) return 1;
  return source.edge_weights.parse(cell, source.lines);
}

void require_shape(const std::vector<std::string_view>& cells, const Columns& columns,
                   const TableHead& head, const Lines& lines) {
  if (std::max(columns.from, columns.to) >= cells.size() || cells[columns.from].empty() ||
      cells[columns.to].empty()) {
    lines.fail("an edge needs two nodes, but the line is {}", excerpt(lines.line()));
  }
  // Under a header, the last cells may be left out.
  if (cells.size() > columns.width || (cells.size() < columns.width && head.header.empty())) {
    lines.fail("the line has {} columns, but line {} has {}", cells.size(), head.line,
               columns.width);
  }
}

}  // namespace

Listing read_edge_list(Source& source) {
  Lines& lines = source.lines;
  const ReadOptions& options = source.options;
  const DeclaredSize declared = read_declared_size(lines);
  const char delimiter = choose_delimiter(lines, options.delimiter);
  if (delimiter == ';') source.edge_weights.expect_decimal_commas();
  const TableHead head = read_table_head(source, delimiter);
  if (head.rows.empty()) lines.fail("the file has a header, but no edges");
  const Columns columns = choose_columns(head, delimiter, source);

  NamedGraph graph(source);
  Table table(lines, delimiter);
  std::int64_t repeated_header_line = 0;
  while (table.next()) {
    const auto& cells = table.cells();
    if (std::ranges::equal(cells, head.header)) {
      repeated_header_line = lines.number();
      continue;
    }
    require_shape(cells, columns, head, lines);
    graph.add_edge(cells[columns.from], cells[columns.to], weight_of(cells, columns, source));
  }
  source.require_complete(graph.edges(), declared.edges, "edges");
  Listing listing = graph.finish();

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
