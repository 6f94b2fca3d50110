#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "pqqa/problems/formats/text/lines.hpp"

namespace pqqa::formats {

/// Reads a file's weights with either decimal mark. As 1,234 may also be a thousand and more,
/// it keeps the evidence of the other weights, to be judged at the end.
class WeightParser {
 public:
  /// `decimal` is ReadOptions::decimal.
  explicit WeightParser(std::string_view decimal);

  /// Semicolons between columns are the sign of a locale that writes decimal commas.
  void expect_decimal_commas() { usual_mark_ = ','; }

  /// Always finite.
  double parse(std::string_view word, const Lines& lines);

  /// Throws unless the weights read so far have only one meaning.
  void require_unambiguous(const Lines& lines) const;

 private:
  struct Evidence {
    std::string first_word;
    std::int64_t first_line = 0;
    bool surely_decimal = false;
  };

  std::string plain_spelling(std::string_view word, const Lines& lines) const;
  void note_mark(std::string_view word, std::size_t at, const Lines& lines);

  char stated_mark_ = '\0';
  char usual_mark_ = '.';
  Evidence point_;
  Evidence comma_;
};

}  // namespace pqqa::formats
