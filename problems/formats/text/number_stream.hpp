#pragma once

#include <string>
#include <vector>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

/// A file's bytes as clean text. Throws InputError for an empty file.
std::string plain_text(std::string bytes, std::string_view name, const ReadOptions& options);

/// Numbers that follow each other whatever the line breaks. `what` names them in messages.
class NumberStream {
 public:
  /// Starts on the line after the source's current one.
  explicit NumberStream(Source& source) : source_(source) {}

  double real(std::string_view what);
  std::vector<double> reals(std::int64_t count, std::string_view what);
  std::int64_t whole(std::int64_t least, std::int64_t most, std::string_view what);

  [[nodiscard]] bool at_line_end() const { return Words(words_).next().empty(); }
  [[nodiscard]] bool at_end() const { return at_line_end() && !Lines(source_.lines).next_data(); }

  /// Throws if the current line has further words.
  void require_line_end();
  /// Throws if the file has, or if its numbers can be read in two ways.
  void require_end();

 private:
  std::string_view next();
  std::string_view require_next(std::string_view what);

  Source& source_;
  Words words_{""};
};

/// Moves past any title, to just before the first line that starts with a number.
void skip_titles(Source& source);

}  // namespace pqqa::formats
