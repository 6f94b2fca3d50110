#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

/// Collects a graph whose header declares its size. Ids run from 1 to n, or, if a 0 turns up,
/// from 0 to n - 1.
class NumberedGraph {
 public:
  NumberedGraph(Source& source, double nodes, double edges);

  /// A node's id as the file spells it.
  Node parse_id(std::string_view word);
  /// Known once every id is parsed.
  [[nodiscard]] Node first_id() const { return line_with_zero_ == 0 ? 1 : 0; }

  /// Reads "from to [weight]". The first edge decides whether all have weights.
  void parse_edge(Words words);
  /// Reads "id weight".
  void parse_node_weight(Words words);
  /// Takes ids as the file spells them.
  void add(const Edge& edge) { listing_.edges.push_back(edge); }

  /// Reads the rest of the file, which must be exactly the declared edges.
  void parse_edge_lines();

  [[nodiscard]] Node nodes() const { return listing_.nodes; }
  [[nodiscard]] std::int64_t declared_edges() const { return declared_edges_; }
  [[nodiscard]] std::int64_t listed_edges() const { return std::ssize(listing_.edges); }

  Listing finish();

 private:
  void require_end(Words words) const;

  Source& source_;
  Listing listing_;
  std::int64_t declared_edges_ = 0;
  std::int64_t line_with_zero_ = 0;
  std::int64_t line_with_last_ = 0;
  bool weighted_ = false;
  /// By id, with NaN where none is given.
  std::vector<double> node_weights_;
};

}  // namespace pqqa::formats
