#include "pqqa/problems/formats/graphs/numbered_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/text/problem_line.hpp"

namespace pqqa::formats {
namespace {

/// Some writers count each edge from both ends, but list it once. So does a file seem to that has
/// lost just half of its lines, but that mostly shows in what is left.
bool counts_edges_twice(const Listing& listing, std::int64_t declared) {
  if (2 * std::ssize(listing.edges) != declared) return false;
  std::vector<std::pair<Node, Node>> pairs;
  Node highest = 0;
  for (const Edge& edge : listing.edges) {
    highest = std::max(highest, pairs.emplace_back(std::minmax(edge.from, edge.to)).second);
  }
  const bool stops_early =
      std::ranges::is_sorted(pairs) && 2 * pairs.back().first + 2 < listing.nodes;
  std::ranges::sort(pairs);
  if (std::ranges::adjacent_find(pairs) != pairs.end()) return false;
  const bool too_many = declared > std::int64_t{listing.nodes} * (listing.nodes - 1) / 2;
  return too_many || (highest == listing.nodes - 1 && !stops_early);
}

}  // namespace

Listing read_dimacs(Source& source) {
  Lines& lines = source.lines;
  const auto [kind, counts] = read_problem_line(source);
  if (counts.size() != 2 || is_one_of(kind, {"cnf", "wcnf", "qubo", "hs", "sat"})) {
    lines.fail("{} does not declare a graph", excerpt(lines.line()));
  }
  NumberedGraph graph(source, counts[0], counts[1]);
  bool geometry_reported = false;
  while (lines.next_data()) {
    Words words = lines.words();
    const std::string_view tag = words.next();
    if (tag == "e" || is_one_of(tag, {"e", "a"})) {
      graph.parse_edge(words);
    } else if (is_digit(tag[0])) {
      graph.parse_edge(lines.words());
    } else if (is_one_of(tag, {"n"})) {
      graph.parse_node_weight(words);
    } else if (is_one_of(tag, {"d", "v", "x"})) {
      if (!std::exchange(geometry_reported, true)) {
        source.warn("ignored the d, v and x lines, which describe geometry (first on line {})",
                    lines.number());
      }
    } else if (is_one_of(tag, {"p"})) {
      lines.fail("a second 'p' line: a file holds one graph");
    } else if (!starts_comment(tag)) {
      lines.fail("expected an 'e', 'n' or 'c' line, but found {}", excerpt(lines.line()));
    }
  }
  const std::int64_t listed = graph.listed_edges();
  const std::int64_t declared = graph.declared_edges();
  Listing listing = graph.finish();
  if (listed > 0 && counts_edges_twice(listing, declared)) {
    source.warn(
        "the 'p' line declares {} edges, twice the {} that are listed: it counts both ends, unless "
        "the file is cut off",
        declared, listed);
    return listing;
  }
  source.require_complete(listed, declared, "edges");
  // Writers that list both directions disagree on whether to count both.
  if (listed != declared && listed != 2 * declared) {
    source.warn("the 'p' line declares {} edges, but {} are listed; read them all", declared,
                listed);
  }
  return listing;
}

}  // namespace pqqa::formats
