#pragma once

#include <string>
#include <string_view>

namespace pqqa::formats {

struct Text {
  /// UTF-8 with "\n" line ends, and without invisible characters.
  std::string contents;
  /// Some bytes were not Unicode, and were taken for Windows-1252.
  bool code_page_guessed = false;
  /// It was a NumPy array, and so is a bare table.
  bool is_array = false;
};

bool is_known_encoding(const std::string& encoding);

/// Undoes what editors and spreadsheets do to a text file. A byte-order mark outranks `encoding`,
/// which is "auto" or a name that iconv knows. A NumPy array becomes the text of its numbers.
Text decode_text(std::string bytes, std::string_view name, const std::string& encoding);

}  // namespace pqqa::formats
