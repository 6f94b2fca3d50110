#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pqqa/problems/formats/tables/table_head.hpp"

namespace pqqa::formats {

/// How a square table of numbers is laid out, as NumPy, pandas, R and spreadsheets write one.
struct MatrixLayout {
  /// Just before the first row of numbers.
  Lines start;
  char delimiter = ' ';
  std::size_t size = 0;
  /// Empty if the columns have none.
  Row column_labels{};
  bool has_row_labels = false;
  /// The first line above the table that is not part of it.
  std::optional<Lines> title{};

  /// Points at the first row of numbers.
  [[noreturn]] void fail(std::string_view cause) const {
    Lines first = start;
    first.next_data();
    first.fail("{}", cause);
  }
};

struct Matrix {
  std::size_t size = 0;
  /// Row after row. Columns with the rows' labels are put in the rows' order.
  std::vector<double> values;
  /// Empty if the rows count from 1, or have no labels.
  std::vector<std::string> names;
  /// The rows and the columns bear the same names, which no tool made up.
  bool is_named_alike = false;

  double operator()(std::size_t row, std::size_t column) const {
    return values[row * size + column];
  }
  [[nodiscard]] bool is_symmetric() const;
  [[nodiscard]] bool is_triangular() const;
  [[nodiscard]] bool has_zero_diagonal() const;
  /// Whether the first two columns could be the ids of an edge list.
  [[nodiscard]] bool starts_with_ids() const;
  /// The values other than 0.
  [[nodiscard]] Listing entries(const Source& source) const;
};

/// Goes by the counts of rows and columns, and by the first rows. It is quick on long lists.
std::optional<MatrixLayout> find_matrix(const Source& source);

/// Throws unless the file is a square table of numbers.
Matrix read_matrix(Source& source);

/// For weighing a small file: nothing if it is not one, and the source stays as it is.
std::optional<Matrix> try_matrix(Source trial);

/// Whether the labels are those of pandas or R for what has none: 0, 1, ... or V1, V2, ...
bool are_default_labels(const Row& labels);

}  // namespace pqqa::formats
