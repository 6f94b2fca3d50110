#include "pqqa/problems/formats/graphs/write_dimacs.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "pqqa/optim/support/memory.hpp"

namespace pqqa {

std::string format_dimacs(const Graph& graph, std::string_view comment) {
  const bool weighted = !graph.arc_weights().empty();
  constexpr std::size_t kWeightBytes = 25;
  const std::size_t id_bytes = std::to_string(graph.nodes()).size() + 1;
  const std::size_t size = graph.edges() * (2 + 2 * id_bytes + (weighted ? kWeightBytes : 0)) +
                           graph.node_weights().size() * (2 + id_bytes + kWeightBytes);

  std::string text;
  if (!comment.empty()) {
    text = fmt::format("c {}", comment);
    std::ranges::replace_if(
        text, [](char byte) { return byte == '\n' || byte == '\r'; }, ' ');
    text += '\n';
  }
  text += fmt::format("p edge {} {}\n", graph.nodes(), graph.edges());
  require_memory(static_cast<double>(size), "the graph's text");
  text.reserve(text.size() + size);
  for (Node node = 0; node < std::ssize(graph.node_weights()); ++node) {
    text += fmt::format("n {} {}\n", node + 1, graph.node_weight(node));
  }
  std::array<char, 64> line{};
  graph.for_each_edge([&](Node from, Node to, double weight) {
    char* end = fmt::format_to(line.data(), FMT_COMPILE("e {} {}"), from + 1, to + 1);
    if (weighted) end = fmt::format_to(end, FMT_COMPILE(" {}"), weight);
    *end++ = '\n';
    text.append(line.data(), end);
  });
  return text;
}

}  // namespace pqqa
