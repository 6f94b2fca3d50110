// An adjacency matrix, and how a small one is told from a list of edges.

#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/tables/matrix.hpp"

namespace pqqa::formats {
namespace {

/// Each row of a small table could be an edge too.
bool beats_edge_list(const Matrix& matrix, const MatrixLayout& layout, Source& source) {
  const bool hollow = matrix.has_zero_diagonal();
  const bool symmetric = matrix.is_symmetric();
  bool has_loop = false;
  for (std::size_t row = 0; row < matrix.size; ++row) has_loop |= matrix(row, 0) == matrix(row, 1);
  if (!matrix.starts_with_ids()) return hollow || symmetric;
  if (matrix.size == 2) {
    if (hollow && matrix(0, 1) > 1) {
      source.warn("read each row as an edge; --format matrix reads them as an adjacency matrix");
    }
    return false;
  }
  if (hollow && !symmetric && !has_loop) {
    layout.fail(
        "these three rows could be an adjacency matrix or weighted edges; pass --format matrix or "
        "--format edgelist");
  }
  const bool wins = hollow || (symmetric && has_loop);
  if (wins || symmetric) {
    source.warn("read the three rows as {}; --format {} reads them the other way",
                wins ? "an adjacency matrix" : "weighted edges", wins ? "edgelist" : "matrix");
  }
  return wins;
}

}  // namespace

bool is_adjacency_matrix(Source& source) {
  // No list of edges has more columns, and just as many rows.
  constexpr std::size_t kWidestEdgeList = 12;
  const std::optional<MatrixLayout> layout = find_matrix(source);
  if (!layout || layout->size > kWidestEdgeList) return layout.has_value();
  const std::optional<Matrix> matrix = try_matrix(source);
  if (matrix && matrix->is_named_alike) return true;
  const Row& header = layout->column_labels;
  const bool has_words = !header.empty() && !are_default_labels(header);
  if (has_words && find_end_columns(header)) return false;
  // A matrix with a damaged row is best explained by its own reader.
  if (!matrix) return layout->size > 3 && (!has_words || layout->has_row_labels);
  if (matrix->size <= 3) return beats_edge_list(*matrix, *layout, source);
  return matrix->has_zero_diagonal() || matrix->is_symmetric() || !matrix->starts_with_ids() ||
         std::ranges::all_of(matrix->values, [](double value) { return value == 0 || value == 1; });
}

Listing read_adjacency_matrix(Source& source) { return read_matrix(source).entries(source); }

}  // namespace pqqa::formats
