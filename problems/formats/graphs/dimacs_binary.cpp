// The length of a text preamble, the preamble, then the lower triangle of the adjacency matrix
// with its diagonal: each row padded to whole bytes, the highest bit first.

#include <bit>
#include <optional>

#include "pqqa/problems/formats/graphs/numbered_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/text/decode_text.hpp"
#include "pqqa/problems/formats/text/problem_line.hpp"

namespace pqqa::formats {
namespace {

/// Reads the first line.
std::optional<std::int64_t> preamble_length(Lines& lines) {
  if (!lines.next()) return std::nullopt;
  const auto length = to_integer(trim(lines.line()));
  return length > 0 ? length : std::nullopt;
}

void add_rows(std::string_view matrix, NumberedGraph& graph) {
  for (Node row = 0; row < graph.nodes(); ++row) {
    for (Node base = 0; base <= row; base += 8) {
      for (auto bits = static_cast<unsigned char>(matrix[base / 8]); bits != 0;) {
        const int bit = std::countl_zero(bits);
        bits ^= 0x80U >> bit;
        if (base + bit <= row) graph.add({row + 1, base + bit + 1});
      }
    }
    matrix.remove_prefix(row / 8 + 1);
  }
}

}  // namespace

bool is_dimacs_binary(std::string_view bytes) {
  Lines lines(bytes, "");
  const auto length = preamble_length(lines);
  if (!length || !(lines.rest().starts_with('c') || lines.rest().starts_with("p "))) return false;
  const std::string_view preamble = lines.rest().substr(0, *length);
  return preamble.starts_with("p ") || preamble.find("\np ") != std::string_view::npos;
}

Listing read_dimacs_binary(Source& source) {
  Lines& lines = source.lines;
  const auto length = preamble_length(lines);
  if (!length) lines.fail("expected the length of a binary DIMACS preamble");
  source.require_complete(std::ssize(lines.rest()), *length, "bytes of preamble");
  const std::string_view matrix = lines.rest().substr(*length);
  // The blank line stands for the length, so that line numbers stay true.
  const Text preamble =
      decode_text(fmt::format("\n{}", lines.rest().substr(0, *length)), lines.name(), "auto");
  const Lines whole_file = std::exchange(lines, Lines(preamble.contents, lines.name()));

  const std::vector<double> counts = read_problem_line(source).counts;
  NumberedGraph graph(source, counts[0], counts[1]);
  while (lines.next_data()) {
    Words words = lines.words();
    if (is_one_of(words.next(), {"n"})) graph.parse_node_weight(words);
  }
  if (graph.first_id() == 0) lines.fail("the nodes of a binary DIMACS file start at 1");

  const std::int64_t blocks = graph.nodes() / 8;
  const std::int64_t size = (blocks + 1) * (4 * blocks + graph.nodes() % 8);
  source.require_complete(std::ssize(matrix), size, "bytes of matrix");
  if (std::ssize(matrix) > size) {
    lines.fail("the matrix has {} bytes, but {} nodes take {}; was it transferred as text?",
               matrix.size(), graph.nodes(), size);
  }
  double ones = 0;
  for (const unsigned char bits : matrix) ones += std::popcount(bits);
  source.require_room(graph.nodes(), ones);
  add_rows(matrix, graph);
  // Some of the challenge's files count each edge twice.
  const std::int64_t listed = graph.listed_edges();
  if (graph.declared_edges() != listed && graph.declared_edges() != 2 * listed) {
    source.warn("the 'p' line declares {} edges, but the matrix has {}", graph.declared_edges(),
                listed);
  }
  lines = whole_file;
  return graph.finish();
}

}  // namespace pqqa::formats
