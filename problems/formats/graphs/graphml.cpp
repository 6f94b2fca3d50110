#include <map>
#include <pugixml.hpp>

#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/graphs/declared_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

/// Whether an element has this name, in whatever namespace.
bool is_element(pugi::xml_node element, std::string_view name) {
  const std::string_view full = element.name();
  return full.substr(full.find(':') + 1) == name;
}

class GraphmlReader {
 public:
  explicit GraphmlReader(Source& source)
      : source_(source), start_(source.lines), text_(start_.rest()), graph_(source) {}

  Listing read() {
    constexpr double kBytesPerByte = 6;
    require_memory(kBytesPerByte * static_cast<double>(text_.size()),
                   fmt::format("{}: parsing the XML", start_.name()));
    pugi::xml_document document;
    const pugi::xml_parse_result parsed =
        document.load_buffer(text_.data(), text_.size(),
                             pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    if (!parsed) {
      point_at(parsed.offset);
      source_.lines.fail("the XML is damaged or cut off: {}", lower_case(parsed.description()));
    }
    const pugi::xml_node root = document.document_element();
    if (!is_element(root, "graphml")) fail(root, "the XML's root is not <graphml>");
    each(root, "key", [&](pugi::xml_node key) { read_key(key); });
    int graphs = 0;
    each(root, "graph", [&](pugi::xml_node graph) {
      if (++graphs > 1) fail(graph, "a second graph: a file holds one");
      read_graph_element(graph);
    });
    return graph_.finish();
  }

 private:
  void point_at(std::ptrdiff_t offset) {
    const char* place = text_.data() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text_));
    if (place < source_.lines.line().data()) source_.lines = start_;
    source_.lines.move_to(place);
  }

  [[noreturn]] void fail(pugi::xml_node element, std::string_view cause) {
    point_at(element.offset_debug());
    source_.lines.fail("{}", cause);
  }

  template <typename Visit>
  void each(pugi::xml_node parent, std::string_view name, Visit visit) {
    for (const pugi::xml_node child : parent.children()) {
      if (!is_element(child, name)) continue;
      point_at(child.offset_debug());
      visit(child);
    }
  }

  /// Calls visit(name, value). yEd keeps its drawing under keys without a name.
  template <typename Visit>
  void each_datum(pugi::xml_node owner, Visit visit) {
    each(owner, "data", [&](pugi::xml_node datum) {
      const std::string_view id = datum.attribute("key").value();
      const auto key = key_names_.find(id);
      const std::string_view name = key != key_names_.end() ? key->second : id;
      const std::string_view value = datum.text().get();
      if (!name.empty() && !value.empty()) visit(name, value);
    });
  }

  void read_key(pugi::xml_node key) {
    const char* id = key.attribute("id").value();
    const std::string_view name =
        key.attribute("attr.name").as_string(key.attribute("yfiles.type").empty() ? id : "");
    key_names_[id] = name;
    const std::string_view owner = key.attribute("for").as_string("all");
    each(key, "default", [&](pugi::xml_node usual) {
      const std::string_view value = usual.text().get();
      if (name.empty() || value.empty()) return;
      if (is_one_of(owner, {"node", "all"})) {
        graph_.node_attributes().set_default(name, value, source_.lines);
      }
      if (is_one_of(owner, {"edge", "all"})) {
        graph_.edge_attributes().set_default(name, value, source_.lines);
      }
    });
  }

  void read_graph_element(pugi::xml_node graph) {
    each(graph, "hyperedge", [&](pugi::xml_node edge) { fail(edge, "hyperedges are not read"); });
    std::int64_t count = 0;
    each(graph, "node", [&](pugi::xml_node node) {
      const std::string_view id = node.attribute("id").value();
      graph_.add_node(id);
      // Where the writer has made up the ids, the names are among the data.
      const bool made_up = id == fmt::format("n{}", count++);
      each_datum(node, [&](std::string_view name, std::string_view value) {
        if (made_up && is_one_of(name, {"name", "label"})) return graph_.label_node(value);
        if (value != id) graph_.describe_node(name, value);
      });
      each(node, "graph", [&](pugi::xml_node inner) {
        fail(inner, "a graph within a node is not read; ungroup the nodes before saving");
      });
    });
    each(graph, "edge", [&](pugi::xml_node edge) {
      graph_.add_edge(edge.attribute("source").value(), edge.attribute("target").value());
      each_datum(edge, [&](std::string_view name, std::string_view value) {
        if (!is_one_of(name, {"id", "edge id"})) graph_.describe_edge(name, value);
      });
    });
  }

  Source& source_;
  Lines start_;
  std::string_view text_;
  DeclaredGraph graph_;
  std::map<std::string_view, std::string_view> key_names_;
};

}  // namespace

Listing read_graphml(Source& source) { return GraphmlReader(source).read(); }

}  // namespace pqqa::formats
