#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

using Row = std::vector<std::string>;

/// The start of an edge list, from which the meaning of its columns is judged.
struct TableHead {
  /// Empty if the columns have no names.
  Row header;
  /// The first rows of data.
  std::vector<Row> rows;
  /// The line of the header, or else of the first row.
  std::int64_t line = 0;
};

/// Moves the source past any title and header, to just before the first row of data.
TableHead read_table_head(Source& source, char delimiter);

/// Whether the first column numbers the rows, from 0 or from 1.
bool has_row_numbers(std::span<const Row> rows);

/// Whether a row is 0, 1, ..., as pandas heads the columns that have no names.
bool counts_columns(const Row& row);

/// A column's name in lower case, without punctuation.
std::string column_key(std::string_view name);

/// The columns whose names, such as "from" and "to", mark them as the ends of the edges.
std::optional<std::pair<std::size_t, std::size_t>> find_end_columns(const Row& header);

}  // namespace pqqa::formats
