#pragma once

#include <cstddef>
#include <optional>

#include "pqqa/problems/formats/tables/table_head.hpp"

namespace pqqa::formats {

/// Where an edge list keeps what, counted from 0.
struct Columns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> weight;
  /// Holds NetworkX's dictionaries, among whose keys is the weight.
  std::optional<std::size_t> attributes;
  std::size_t width = 2;
};

/// Follows the options, then the header, then the usual order. Throws where that would be a guess.
Columns choose_columns(const TableHead& head, char delimiter, Source& source);

}  // namespace pqqa::formats
