#pragma once

#include <string>
#include <vector>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

/// The line "p KIND COUNT..." that heads DIMACS, PACE and CNF files.
struct ProblemLine {
  std::string kind;
  std::vector<double> counts;
};

/// Moves past comments and any title. There are two counts or more.
ProblemLine read_problem_line(Source& source);

/// Whether a line that starts with this word is a "c" comment.
inline bool starts_comment(std::string_view word) {
  return word.starts_with('c') || word.starts_with('C');
}

}  // namespace pqqa::formats
