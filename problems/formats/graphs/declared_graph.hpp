#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "pqqa/problems/formats/tables/attributes.hpp"

namespace pqqa::formats {

/// Collects a graph whose file declares each node by an id, and whose nodes and edges have named
/// attributes. Nodes keep the file's order. Errors point at the source's current line.
class DeclaredGraph {
 public:
  explicit DeclaredGraph(Source& source) : source_(source) {}

  void add_node(std::string_view id);
  /// Both ends must have been declared.
  void add_edge(std::string_view from, std::string_view to);

  // These describe the node, or the edge, that was added last.
  void describe_node(std::string_view key, std::string_view value);
  void describe_edge(std::string_view key, std::string_view value);
  /// Labels replace the ids as names, if every node has one of its own.
  void label_node(std::string_view label);

  Attributes& node_attributes() { return node_attributes_; }
  Attributes& edge_attributes() { return edge_attributes_; }

  Listing finish();

 private:
  [[nodiscard]] Node find(std::string_view id) const;

  Source& source_;
  Listing listing_;
  std::unordered_map<std::string, Node> node_of_;
  std::vector<std::string> labels_;
  Attributes node_attributes_;
  Attributes edge_attributes_;
};

}  // namespace pqqa::formats
