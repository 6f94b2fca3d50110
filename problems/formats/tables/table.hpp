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

/// Splits lines into cells. Quoting follows RFC 4180, so a cell may go on over several lines.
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
