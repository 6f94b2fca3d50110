#include "pqqa/problems/formats/graphs/declared_graph.hpp"

#include "pqqa/problems/formats/text/names.hpp"

namespace pqqa::formats {

void DeclaredGraph::add_node(std::string_view id) {
  const std::string& name = listing_.names.emplace_back(plain_name(id));
  if (name.empty()) source_.lines.fail("a node has no id");
  if (!node_of_.emplace(name, listing_.nodes++).second) {
    source_.lines.fail("node {} is declared twice", excerpt(id));
  }
  labels_.emplace_back();
}

Node DeclaredGraph::find(std::string_view id) const {
  if (id.empty()) source_.lines.fail("an edge needs a source and a target");
  const auto found = node_of_.find(plain_name(id));
  if (found == node_of_.end()) {
    source_.lines.fail("an edge ends at {}, which is not declared as a node", excerpt(id));
  }
  return found->second;
}

void DeclaredGraph::add_edge(std::string_view from, std::string_view to) {
  listing_.edges.push_back({find(from), find(to)});
}

void DeclaredGraph::describe_node(std::string_view key, std::string_view value) {
  node_attributes_.add(listing_.nodes - 1, key, value, source_.lines);
}

void DeclaredGraph::describe_edge(std::string_view key, std::string_view value) {
  edge_attributes_.add(std::ssize(listing_.edges) - 1, key, value, source_.lines);
}

void DeclaredGraph::label_node(std::string_view label) { labels_.back() = plain_name(label); }

Listing DeclaredGraph::finish() {
  if (listing_.nodes == 0) source_.lines.fail("the file declares no nodes");
  edge_attributes_.weigh_edges(listing_.edges, source_);
  listing_.node_weights = node_attributes_.node_weights(listing_.nodes, source_);
  if (are_distinct_names(labels_)) {
    listing_.names = std::move(labels_);
  } else if (std::ranges::count(labels_, "") < listing_.nodes) {
    source_.warn("some nodes share a label or have none, so all go by their ids");
  }
  drop_plain_numbering(listing_.names);
  return std::move(listing_);
}

}  // namespace pqqa::formats
