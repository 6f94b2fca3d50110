#include "pqqa/problems/formats/graphs/numbered_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

struct Banner {
  bool dense = false;
  bool complex = false;
  bool triangular = false;
  bool skew = false;
};

/// A file without a banner is taken for a general coordinate matrix.
Banner read_banner(Source& source) {
  for (Lines lines = source.lines; lines.next() && to_counts(lines.words()).empty();) {
    Words words(lines.comment_text());
    if (!is_one_of(words.next(), {"matrixmarket"})) continue;
    const std::string_view object = words.next();
    const std::string_view layout = words.next();
    const std::string_view field = words.next();
    const std::string_view symmetry = words.next();
    if (!is_one_of(object, {"matrix"}) || !is_one_of(layout, {"coordinate", "array"}) ||
        !is_one_of(field, {"real", "double", "integer", "pattern", "complex"}) ||
        !is_one_of(symmetry, {"", "general", "symmetric", "skew-symmetric", "hermitian"})) {
      lines.fail("expected a banner such as '%%MatrixMarket matrix coordinate real general'");
    }
    const Banner banner{.dense = is_one_of(layout, {"array"}),
                        .complex = is_one_of(field, {"complex"}),
                        .triangular = !is_one_of(symmetry, {"", "general"}),
                        .skew = is_one_of(symmetry, {"skew-symmetric"})};
    if ((banner.complex || banner.skew) && source.options.uses_edge_weights) {
      lines.fail("a complex or skew-symmetric matrix gives no weights for undirected edges");
    }
    if (banner.complex) source.warn("ignored the complex values");
    return banner;
  }
  return {};
}

/// Network Repository's files may have the size line in a comment.
std::vector<double> read_size(Source& source, const Banner& banner) {
  const std::size_t expected = banner.dense ? 2 : 3;
  Lines commented = source.lines;
  for (Lines ahead = source.lines; ahead.next() && (ahead.comment() || ahead.blank());) {
    if (ahead.comment()) commented = ahead;
  }
  std::vector<double> size = source.read_counts();
  const auto is_square = [&](const auto& counts) {
    return counts.size() == expected && counts[0] == counts[1];
  };
  if (is_square(size)) return size;
  if (auto counts = to_counts(Words(commented.comment_text())); is_square(counts)) {
    source.lines = commented;
    return counts;
  }
  if (size.size() == expected) {
    source.lines.fail("the matrix is {} by {}, but a graph's is square", size[0], size[1]);
  }
  source.lines.fail("expected the size line 'rows columns{}', but found {}",
                    banner.dense ? "" : " entries", excerpt(source.lines.line()));
}

/// Values come column by column, and the zeros are not edges.
void read_dense(Source& source, const Banner& banner, NumberedGraph& graph) {
  Lines& lines = source.lines;
  Words words("");
  const auto next_value = [&] {
    std::string_view word = words.next();
    while (word.empty() && lines.next_data()) word = (words = lines.words()).next();
    return word;
  };
  for (Node column = 1; column <= graph.nodes(); ++column) {
    const Node first_row = banner.triangular ? column + (banner.skew ? 1 : 0) : 1;
    for (Node row = first_row; row <= graph.nodes(); ++row) {
      const std::string_view word = next_value();
      if (word.empty()) lines.fail("the file is cut off at row {} of column {}", row, column);
      const double value = source.edge_weights.parse(word, lines);
      const bool imaginary = banner.complex && source.edge_weights.parse(next_value(), lines) != 0;
      if (value != 0 || imaginary) graph.add({row, column, banner.complex ? 1 : value});
    }
  }
  if (!next_value().empty()) lines.fail("more values than the matrix holds");
}

void read_complex_pattern(Source& source, NumberedGraph& graph) {
  while (source.lines.next_data()) {
    Words words = source.lines.words();
    graph.add({graph.parse_id(words.next()), graph.parse_id(words.next())});
  }
  source.require_complete(graph.listed_edges(), graph.declared_edges(), "entries");
}

}  // namespace

bool lists_one_triangle(Source& source) { return read_banner(source).triangular; }

Listing read_matrix_market(Source& source) {
  const Banner banner = read_banner(source);
  const std::vector<double> size = read_size(source, banner);
  NumberedGraph graph(source, size[0], banner.dense ? 0 : size[2]);
  if (banner.dense) {
    read_dense(source, banner, graph);
  } else if (banner.complex) {
    read_complex_pattern(source, graph);
  } else {
    graph.parse_edge_lines();
  }
  return graph.finish();
}

}  // namespace pqqa::formats
