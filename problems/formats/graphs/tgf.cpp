// The Trivial Graph Format: "id [label]" lines, a line with "#", then "from to [label]" lines.

#include <set>

#include "pqqa/problems/formats/graphs/declared_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

bool ends_nodes(const Lines& lines) { return trim(lines.line()) == "#"; }

/// What follows a word of the current line.
std::string_view label_after(std::string_view word, const Lines& lines) {
  return trim({word.data() + word.size(), lines.line().data() + lines.line().size()});
}

}  // namespace

bool is_tgf(const Source& source) {
  Lines lines = source.lines;
  if (!lines.next_data() || lines.rest().find('#') == std::string_view::npos) return false;
  std::set<std::string_view> ids;
  std::vector<std::string_view> labels;
  do {
    Words words = lines.words();
    const std::string_view id = words.next();
    if (id.empty()) continue;
    if (!ids.insert(id).second) return false;
    if (const std::string_view label = words.next(); label != id) labels.push_back(label);
  } while (lines.next() && !ends_nodes(lines));
  const auto is_id = [&](std::string_view word) { return ids.contains(word); };
  bool has_edges = false;
  for (; lines.next_data(); has_edges = true) {
    Words words = lines.words();
    if (!is_id(words.next()) || !is_id(words.next())) return false;
  }
  // Above a bare comment in a list of edges, what would be labels are other nodes.
  return has_edges && std::ranges::none_of(labels, is_id);
}

Listing read_tgf(Source& source) {
  Lines& lines = source.lines;
  DeclaredGraph graph(source);
  for (bool more = lines.next_data(); more && !ends_nodes(lines); more = lines.next()) {
    const std::string_view id = lines.words().next();
    if (id.empty()) continue;
    graph.add_node(id);
    graph.label_node(label_after(id, lines));
  }
  if (!ends_nodes(lines)) lines.fail("the file ends before the '#' line that follows the nodes");
  while (lines.next_data()) {
    Words words = lines.words();
    const std::string_view from = words.next();
    const std::string_view to = words.next();
    graph.add_edge(from, to);
    if (const auto label = label_after(to, lines); !label.empty())
      graph.describe_edge("label", label);
  }
  return graph.finish();
}

}  // namespace pqqa::formats
