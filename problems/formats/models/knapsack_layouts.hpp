#pragma once

#include <string_view>
#include <vector>

#include "pqqa/problems/formats/text/source.hpp"
#include "pqqa/problems/knapsack.hpp"

namespace pqqa::formats {

/// A file of bare numbers as one layout has it.
struct KnapsackReading {
  std::vector<KnapsackTable> tables;
  /// Whether the sizes end their line, and whether every list does.
  bool sizes_end_line = true;
  bool lists_end_lines = true;
};

/// `layout` is orlib, mknap2, optimum-last, pairs or numbered. Throws unless the numbers fit it.
KnapsackReading read_knapsack_layout(std::string_view layout, Source& source);

/// Pisinger's "knapPI" files.
bool is_knappi(Lines lines);
std::vector<KnapsackTable> read_knappi(Source& source);

}  // namespace pqqa::formats
