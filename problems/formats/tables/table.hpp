#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "pqqa/problems/formats/text/lines.hpp"

namespace pqqa::formats {

/// What separates the columns from here on; ' ' stands for any run of blanks. `stated` is
/// ReadOptions::delimiter. Consumes Excel's "sep=" line.
char choose_delimiter(Lines& lines, std::string_view stated);

/// For a reader that can tell which one works: the stated or marked delimiter, or else all that
/// `sample` holds, the likeliest first and ' ' last. Consumes Excel's "sep=" line.
std::string possible_delimiters(Lines& lines, std::string_view stated, std::string_view sample);

/// The start of a line with quoted text, tuples and NetworkX's attributes masked, so that only its
/// structure is left.
std::string outline(std::string_view line);

/// The length of the name at the start of `text`, if it is one such as (0, 1) or x[2, 3] whose
/// brackets hold what would otherwise end it at `size`; else `size`.
std::size_t with_brackets(std::string_view text, std::size_t size);

/// Splits lines into cells. Quoting follows RFC 4180, so a cell may go on over several lines. Nor
/// is a tuple split.
class Table {
 public:
  Table(Lines& lines, char delimiter) : lines_(lines), delimiter_(delimiter) {}

  /// Moves to the next row that holds anything, passing over comments.
  bool next();

  /// Trimmed and unquoted, without empty cells at the end. Valid until the next row.
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }

  /// The first comment, such as "#a,b", that could as well be a row; 0 if there was none.
  [[nodiscard]] std::int64_t doubtful_comment_line() const { return doubtful_comment_line_; }

 private:
  void split();
  void skip_padding();
  std::string_view take_bare();
  std::string_view take_quoted();
  [[nodiscard]] bool ends_cell(char byte) const {
    return delimiter_ == ' ' ? is_blank(byte) : byte == delimiter_;
  }

  Lines& lines_;
  char delimiter_;
  std::string_view rest_;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;
  std::int64_t doubtful_comment_line_ = 0;
};

}  // namespace pqqa::formats
