#include "pqqa/problems/formats/text/problem_line.hpp"

namespace pqqa::formats {

ProblemLine read_problem_line(Source& source) {
  Lines& lines = source.lines;
  while (lines.next_data()) {
    Words words = lines.words();
    const std::string_view first = words.next();
    if (starts_comment(first)) continue;
    if (is_one_of(first, {"p"})) {
      ProblemLine problem{lower_case(words.next()), to_counts(words)};
      if (problem.counts.size() < 2) {
        lines.fail("expected 'p', a kind and two counts, as in 'p edge 5 7', but found {}",
                   excerpt(lines.line()));
      }
      return problem;
    }
    if (is_one_of(first, {"e", "a", "n"}) || to_integer(first)) {
      lines.fail("data comes before the 'p' line that gives the size");
    }
    source.skip_title(lines);
  }
  lines.fail("the file ends before the 'p' line that gives the size");
}

}  // namespace pqqa::formats
