// "% structure weights", optionally "% edges nodes nodes", then "from to [weight [time]]".

#include <algorithm>
#include <array>

#include "pqqa/problems/formats/graphs/named_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

struct Header {
  bool bipartite = false;
  /// Edges, then the nodes of each side. Empty if the file does not say.
  std::vector<double> counts;
};

Header read_header(Lines& lines) {
  Header header;
  for (Lines ahead = lines; ahead.next() && (ahead.comment() || ahead.blank()); lines = ahead) {
    Words words(ahead.comment_text());
    if (auto counts = to_counts(words); counts.size() == 3) header.counts = std::move(counts);
    const std::string_view structure = words.next();
    if (!is_one_of(structure, {"sym", "asym", "bip"})) continue;
    header.bipartite = is_one_of(structure, {"bip"});
    if (is_one_of(words.next(), {"dynamic"})) {
      ahead.fail("a dynamic network lists edges that come and go, not one graph");
    }
  }
  return header;
}

}  // namespace

Listing read_konect(Source& source) {
  Lines& lines = source.lines;
  const auto [bipartite, counts] = read_header(lines);
  // The two sides of a bipartite network number their nodes separately.
  const auto prefixes = bipartite ? std::array{"left:", "right:"} : std::array{"", ""};
  NamedGraph graph(source);
  const auto name = [&](int side, std::int64_t id) { return prefixes[side] + std::to_string(id); };
  std::vector<double> limits;
  if (!counts.empty()) {
    limits = {counts[1], counts[2]};
    if (!bipartite) limits.assign(2, std::max(counts[1], counts[2]));
    source.require_room(limits[0] + limits[1], counts[0]);
    for (int side = 0; side < (bipartite ? 2 : 1); ++side) {
      for (Node id = 1; id <= limits[side]; ++id) graph.add_node(name(side, id));
    }
  }

  bool has_times = false;
  while (lines.next_data()) {
    Words words = lines.words();
    std::array<std::string, 2> ends;
    for (const int side : {0, 1}) {
      const auto id = to_integer(words.next());
      if (!id) lines.fail("expected two node ids, but found {}", excerpt(lines.line()));
      if (!limits.empty() && (*id < 1 || static_cast<double>(*id) > limits[side])) {
        lines.fail("node {} is out of range: the header declares {} nodes", *id, limits[side]);
      }
      ends[side] = name(side, *id);
    }
    const std::string_view weight = words.next();
    graph.add_edge(ends[0], ends[1], weight.empty() ? 1 : source.edge_weights.parse(weight, lines));
    has_times = has_times || !words.next().empty();
  }
  if (has_times) source.warn("ignored the edges' times");
  if (!counts.empty()) {
    source.require_complete(graph.edges(), static_cast<std::int64_t>(counts[0]), "edges");
  }
  return graph.finish();
}

}  // namespace pqqa::formats
