// "nodes edges [code [weights per node]]", then one line per node: its size and weights if the
// code asks for them, and its neighbours, each with a weight if the code asks for that.

#include <algorithm>
#include <bit>

#include "pqqa/optim/random.hpp"
#include "pqqa/problems/formats/graphs/numbered_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

struct Code {
  bool node_sizes = false;
  int node_weights = 0;
  bool edge_weights = false;
};

Code parse_code(const std::vector<double>& counts, Source& source) {
  constexpr double kMaxNodeWeights = 1000;
  const std::string digits = fmt::format("{:03.0f}", counts.size() > 2 ? counts[2] : 0);
  if (digits.size() > 3 || digits.find_first_not_of("01") != std::string::npos) {
    source.lines.fail("the weight code {} must have up to three digits, each 0 or 1", counts[2]);
  }
  const double per_node = counts.size() > 3 ? std::max(counts[3], 1.0) : 1;
  if (per_node > (digits[1] == '1' ? kMaxNodeWeights : 1)) {
    source.lines.fail("{} weights per node do not go with the weight code {}", per_node, digits);
  }
  if (digits[0] == '1') source.warn("ignored the node sizes");
  if (per_node > 1) source.warn("kept only the first of each node's {} weights", per_node);
  return {digits[0] == '1', digits[1] == '1' ? static_cast<int>(per_node) : 0, digits[2] == '1'};
}

/// A blank line is a node without neighbours, unless the other lines already make up the count.
bool blank_lines_are_nodes(Lines lines, Node nodes) {
  Node filled = 0;
  while (filled < nodes && lines.next_data()) ++filled;
  return filled < nodes;
}

struct Rows {
  [[nodiscard]] Node count() const { return static_cast<Node>(lines.size()); }
  [[nodiscard]] double weight(std::int64_t arc) const { return weights.empty() ? 1 : weights[arc]; }

  std::vector<std::int64_t> offsets{0};
  /// Ids as the file spells them, ascending within each row.
  std::vector<Node> targets;
  /// Empty if the file has none.
  std::vector<double> weights;
  std::vector<double> node_weights;
  std::vector<std::int64_t> lines;
};

Rows parse_rows(Source& source, const Code& code, NumberedGraph& graph) {
  Lines& lines = source.lines;
  const bool keep_blanks =
      !code.node_sizes && code.node_weights == 0 && blank_lines_are_nodes(lines, graph.nodes());
  Rows rows;
  rows.targets.reserve(std::min(2 * graph.declared_edges(), std::ssize(lines.rest())));
  std::vector<std::pair<Node, double>> row;
  while (lines.next()) {
    const bool full = rows.count() == graph.nodes();
    if (lines.comment() || (lines.blank() && (full || !keep_blanks))) continue;
    if (full) lines.fail("more lines than the {} nodes that the header declares", graph.nodes());
    Words words = lines.words();
    if (code.node_sizes && !to_integer(words.next())) lines.fail("expected the node's size");
    for (int index = 0; index < code.node_weights; ++index) {
      const double weight = source.node_weights.parse(words.next(), lines);
      if (index == 0) rows.node_weights.push_back(weight);
    }
    row.clear();
    for (auto word = words.next(); !word.empty(); word = words.next()) {
      const Node id = graph.parse_id(word);
      row.emplace_back(id, code.edge_weights ? source.edge_weights.parse(words.next(), lines) : 1);
    }
    std::ranges::sort(row);
    for (const auto& [id, weight] : row) {
      rows.targets.push_back(id);
      if (code.edge_weights) rows.weights.push_back(weight);
    }
    rows.offsets.push_back(std::ssize(rows.targets));
    rows.lines.push_back(lines.number());
  }
  // Editors strip trailing blank lines, so isolated nodes may be missing where no edge is.
  if (!keep_blanks || std::ssize(rows.targets) < 2 * graph.declared_edges()) {
    const bool last_line_blank = keep_blanks && rows.count() == graph.nodes() - 1 &&
                                 std::ranges::count(rows.targets, graph.nodes()) == 1;
    if (!last_line_blank) source.require_complete(rows.count(), graph.nodes(), "nodes");
  }
  if (rows.count() < graph.nodes() - 1) {
    source.warn("the last {} nodes have no lines, and are taken as isolated",
                graph.nodes() - rows.count());
  }
  rows.offsets.resize(graph.nodes() + 1, rows.offsets.back());
  return rows;
}

/// Throws, naming an edge that its two ends do not list alike.
void require_symmetric(const Rows& rows, const Lines& lines, Node first) {
  const auto fail_one_way = [&](Node lister, std::int64_t arc) {
    const Node listed = rows.targets[arc];
    if (arc > rows.offsets[lister] && rows.targets[arc - 1] == listed) {
      lines.fail_at(rows.lines[lister], "node {} lists node {} twice", lister + first, listed);
    }
    lines.fail_at(rows.lines[lister],
                  "node {0} lists node {1}, but node {1} does not list node {0}", lister + first,
                  listed);
  };
  // Rows are sorted, so the lower neighbours of each node get matched in order.
  std::vector<std::int64_t> unmatched = rows.offsets;
  for (Node node = 0; node < rows.count(); ++node) {
    for (std::int64_t arc = unmatched[node]; arc < rows.offsets[node + 1]; ++arc) {
      const Node other = rows.targets[arc] - first;
      if (other == node) continue;
      if (other < node) fail_one_way(node, arc);
      const std::int64_t back = unmatched[other]++;
      if (back == rows.offsets[other + 1] || rows.targets[back] - first > node)
        fail_one_way(node, arc);
      if (rows.targets[back] - first < node) fail_one_way(other, back);
      if (rows.weight(back) != rows.weight(arc)) {
        lines.fail_at(rows.lines[other], "nodes {} and {} give their edge the weights {} and {}",
                      node + first, other + first, rows.weight(arc), rows.weight(back));
      }
    }
  }
}

/// Adds each edge from its lower end, and returns the number of self loops. Hashes of the arcs
/// cancel in a symmetric file, which spares it the cache misses of the search for a culprit.
std::int64_t add_edges(const Rows& rows, const Lines& lines, NumberedGraph& graph) {
  const Node first = graph.first_id();
  std::int64_t loops = 0;
  std::uint64_t imbalance = 0;
  for (Node node = 0; node < rows.count(); ++node) {
    for (std::int64_t arc = rows.offsets[node]; arc < rows.offsets[node + 1]; ++arc) {
      const Edge edge{node + first, rows.targets[arc], rows.weight(arc)};
      const std::uint64_t hash =
          derive_seed(derive_seed(std::min(edge.from, edge.to), std::max(edge.from, edge.to)),
                      std::bit_cast<std::uint64_t>(edge.weight));
      if (edge.from <= edge.to) graph.add(edge);
      if (edge.from == edge.to) {
        ++loops;
      } else {
        imbalance += edge.from < edge.to ? hash : -hash;
      }
    }
  }
  if (imbalance != 0) require_symmetric(rows, lines, first);
  return loops;
}

}  // namespace

Listing read_metis(Source& source) {
  const std::vector<double> counts = source.read_counts();
  const Lines header = source.lines;
  if (counts.size() < 2 || counts.size() > 4) {
    header.fail("expected the header 'nodes edges [code [weights per node]]', but found {}",
                excerpt(header.line()));
  }
  const Code code = parse_code(counts, source);
  NumberedGraph graph(source, counts[0], counts[1]);
  Rows rows = parse_rows(source, code, graph);
  const std::int64_t loops = add_edges(rows, header, graph);
  const std::int64_t edges = graph.listed_edges() - loops;
  const std::int64_t declared = graph.declared_edges();
  // Writers disagree on how to count self loops, and some count both directions of an edge.
  if (declared != 2 * edges && (declared < edges || declared > edges + loops)) {
    header.fail("the header declares {} edges, but the nodes list {}", declared, edges);
  }
  Listing listing = graph.finish();
  listing.node_weights = std::move(rows.node_weights);
  return listing;
}

}  // namespace pqqa::formats
