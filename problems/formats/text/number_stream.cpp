#include "pqqa/problems/formats/text/number_stream.hpp"

#include "pqqa/problems/formats/text/decode_text.hpp"
#include "pqqa/problems/formats/text/input_bytes.hpp"

namespace pqqa::formats {

std::string plain_text(std::string bytes, std::string_view name, const ReadOptions& options) {
  validate(options);
  Text text = decode_text(decompress(std::move(bytes), name), name, options.encoding);
  if (text.contents.find_first_not_of(" \t\n") == std::string::npos) {
    Lines("", name).fail("the file is empty");
  }
  return std::move(text.contents);
}

std::string_view NumberStream::next() {
  std::string_view word = words_.next();
  while (word.empty() && source_.lines.next_data()) word = (words_ = source_.lines.words()).next();
  return word;
}

std::string_view NumberStream::require_next(std::string_view what) {
  const std::string_view word = next();
  if (word.empty()) source_.lines.fail("the file is cut off: it ends before the {}", what);
  return word;
}

double NumberStream::real(std::string_view what) {
  const std::string_view word = require_next(what);
  return source_.edge_weights.parse(word, source_.lines);
}

std::vector<double> NumberStream::reals(std::int64_t count, std::string_view what) {
  // It grows with what the file really holds, so a false count allocates nothing.
  std::vector<double> values;
  const std::string rest = fmt::format("last of the {} {}", count, what);
  while (std::ssize(values) < count) values.push_back(real(rest));
  return values;
}

std::int64_t NumberStream::whole(std::int64_t least, std::int64_t most, std::string_view what) {
  const std::string_view word = require_next(what);
  const auto value = to_whole_number(word);
  if (!value || *value < least || *value > most) {
    source_.lines.fail("the {} must be a whole number from {} to {}, not {}", what, least, most,
                       excerpt(word));
  }
  return *value;
}

void NumberStream::require_line_end() {
  if (const std::string_view word = words_.next(); !word.empty()) {
    source_.lines.fail("expected the end of the line, but found {}", excerpt(word));
  }
}

void NumberStream::require_end() {
  if (const std::string_view word = next(); !word.empty()) {
    source_.lines.fail("the file goes on after all that it declares, with {}", excerpt(word));
  }
  source_.edge_weights.require_unambiguous(source_.lines);
}

void skip_titles(Source& source) {
  for (Lines ahead = source.lines; ahead.next_data() && !looks_numeric(ahead.words().next());) {
    source.skip_title(ahead);
    source.lines = ahead;
  }
}

}  // namespace pqqa::formats
