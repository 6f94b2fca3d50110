#include "pqqa/problems/formats/graphs/numbered_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "pqqa/optim/support/memory.hpp"

namespace pqqa::formats {

NumberedGraph::NumberedGraph(Source& source, double nodes, double edges) : source_(source) {
  source.require_room(nodes, edges);
  listing_.nodes = static_cast<Node>(nodes);
  declared_edges_ = static_cast<std::int64_t>(edges);
  listing_.edges.reserve(std::min(declared_edges_, std::ssize(source.lines.rest())));
}

Node NumberedGraph::parse_id(std::string_view word) {
  if (const std::int64_t plain = to_short_count(word); plain > 0 && plain < nodes()) {
    return static_cast<Node>(plain);
  }
  const Lines& lines = source_.lines;
  const auto id = to_whole_number(word);
  if (!id) lines.fail("{} is not a node id", excerpt(word));
  if (*id > 0 && *id < nodes()) return static_cast<Node>(*id);
  if (*id < 0 || *id > nodes() || nodes() == 0) {
    lines.fail("node {} is out of range: the header declares {} nodes", *id, nodes());
  }
  (*id == 0 ? line_with_zero_ : line_with_last_) = lines.number();
  if (line_with_zero_ != 0 && line_with_last_ != 0) {
    lines.fail("node 0 (line {}) and node {} (line {}) cannot both be among {} nodes",
               line_with_zero_, nodes(), line_with_last_, nodes());
  }
  return static_cast<Node>(*id);
}

void NumberedGraph::require_end(Words words) const {
  const std::string_view extra = words.next();
  if (!extra.empty()) source_.lines.fail("unexpected {} at the end of the line", excerpt(extra));
}

void NumberedGraph::parse_edge(Words words) {
  const Lines& lines = source_.lines;
  const std::string_view from = words.next();
  const std::string_view to = words.next();
  if (to.empty()) lines.fail("an edge needs two nodes, but the line is {}", excerpt(lines.line()));
  Edge edge{parse_id(from), parse_id(to)};
  const std::string_view weight = words.next();
  if (listing_.edges.empty()) weighted_ = !weight.empty();
  if (weighted_) {
    edge.weight = source_.edge_weights.parse(weight, lines);
    require_end(words);
  } else if (!weight.empty()) {
    lines.fail("this edge has the weight {}, but those before it have none", excerpt(weight));
  }
  add(edge);
}

void NumberedGraph::parse_node_weight(Words words) {
  const Node id = parse_id(words.next());
  const double weight = source_.node_weights.parse(words.next(), source_.lines);
  require_end(words);
  node_weights_.resize(nodes() + 1, std::numeric_limits<double>::quiet_NaN());
  if (!std::isnan(node_weights_[id]) && node_weights_[id] != weight) {
    source_.lines.fail("node {} already has the weight {}", id, node_weights_[id]);
  }
  node_weights_[id] = weight;
}

void NumberedGraph::parse_edge_lines() {
  Lines& lines = source_.lines;
  while (lines.next_data()) {
    if (listed_edges() == declared_edges_) {
      lines.fail("more edges than the {} that the header declares", declared_edges_);
    }
    parse_edge(lines.words());
  }
  source_.require_complete(listed_edges(), declared_edges_, "edges");
}

Listing NumberedGraph::finish() {
  const Node first = first_id();
  for (Edge& edge : listing_.edges) {
    edge.from -= first;
    edge.to -= first;
  }
  if (!node_weights_.empty()) {
    std::ranges::replace_if(
        node_weights_, [](double weight) { return std::isnan(weight); }, 1.0);
    const auto begin = node_weights_.begin() + first;
    listing_.node_weights.assign(begin, begin + nodes());
  }
  if (first == 0) {
    source_.warn("line {} has a node 0, so the nodes are numbered from 0", line_with_zero_);
    require_memory(1.0 * sizeof(std::string) * nodes(),
                   fmt::format("{}: naming the nodes", source_.lines.name()));
    listing_.names.reserve(nodes());
    for (Node node = 0; node < nodes(); ++node) listing_.names.push_back(std::to_string(node));
  }
  return std::move(listing_);
}

}  // namespace pqqa::formats
