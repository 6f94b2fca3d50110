// The JSON of NetworkX's node_link_data, and of D3.

#include "pqqa/problems/formats/graphs/declared_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/text/json.hpp"

namespace pqqa::formats {
namespace {

std::string attribute_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  return value.is_primitive() ? value.dump() : "[...]";
}

}  // namespace

Listing read_node_link(Source& source) {
  const Lines& lines = source.lines;
  const Json root = parse_json(source);
  if (!root.contains("nodes") || !(root.contains("edges") || root.contains("links"))) {
    lines.fail(
        "a graph in JSON needs the lists \"nodes\" and \"edges\", as NetworkX's node_link_data "
        "gives them");
  }
  const auto name_under = [&](const Json& item, const char* key) {
    return item.contains(key) ? json_name(item[key], lines) : "";
  };
  DeclaredGraph graph(source);
  std::int64_t position = 0;
  for (const Json& node : json_list(root, "nodes", lines)) {
    if (!node.is_object()) lines.fail("entry {} of \"nodes\" is not an object", position + 1);
    // Without ids, the edges count the nodes from 0.
    graph.add_node(node.contains("id") ? name_under(node, "id") : std::to_string(position));
    ++position;
    for (const auto& item : node.items()) {
      if (item.key() == "name" && !node.contains("id")) {
        graph.label_node(attribute_text(item.value()));
      } else if (item.key() != "id") {
        graph.describe_node(item.key(), attribute_text(item.value()));
      }
    }
  }
  for (const Json& edge : json_list(root, root.contains("edges") ? "edges" : "links", lines)) {
    graph.add_edge(name_under(edge, "source"), name_under(edge, "target"));
    for (const auto& item : edge.items()) {
      if (is_one_of(item.key(), {"source", "target", "id", "key"})) continue;
      graph.describe_edge(item.key(), attribute_text(item.value()));
    }
  }
  return graph.finish();
}

}  // namespace pqqa::formats
