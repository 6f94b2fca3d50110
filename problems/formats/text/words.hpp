#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pqqa::formats {

constexpr bool is_blank(char byte) { return byte == ' ' || byte == '\t' || byte == '\f'; }
constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_comment_mark(char byte) { return byte == '#' || byte == '%'; }

/// A spreadsheet's error stands for a value, although it looks like a comment.
constexpr bool starts_with_cell_error(std::string_view text) {
  return text.starts_with("#DIV/0!") || text.starts_with("#N/A") || text.starts_with("#NAME?") ||
         text.starts_with("#NULL!") || text.starts_with("#NUM!") || text.starts_with("#REF!") ||
         text.starts_with("#VALUE!");
}

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Up to 18 digits, or else -1. Most of a file is such words, and this reads them fastest.
constexpr std::int64_t to_short_count(std::string_view word) {
  if (word.empty() || word.size() > 18) return -1;
  std::int64_t value = 0;
  for (const char byte : word) {
    if (!is_digit(byte)) return -1;
    value = 10 * value + (byte - '0');
  }
  return value;
}

std::optional<std::int64_t> to_integer(std::string_view word);

/// Reads a decimal point only. The result may be infinite or NaN.
std::optional<double> to_real(std::string_view word);

/// Also reads 7.0 and 7.0e+00, which numeric tools write for 7, but not 7.000, which may be 7000.
std::optional<std::int64_t> to_whole_number(std::string_view word);

/// The truth values that pandas and R write.
std::optional<bool> to_truth(std::string_view word);

/// Whether a word is a number in some locale's spelling.
bool looks_numeric(std::string_view word);

std::string lower_case(std::string_view text);

/// Whether a word, in any letter case, is one of the lower-case `choices`.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);

/// Text from a file, made short and safe for a message.
std::string excerpt(std::string_view text);

/// The blank-separated words of a line, up to any trailing comment.
class Words {
 public:
  explicit Words(std::string_view line) : rest_(line) {}

  /// Empty after the last word.
  std::string_view next() {
    const char* end = rest_.data() + rest_.size();
    const char* first = rest_.data();
    while (first != end && is_blank(*first)) ++first;
    if (first == end || is_comment_mark(*first)) return {};
    const char* last = first;
    while (last != end && !is_blank(*last)) ++last;
    rest_ = {last, end};
    return {first, last};
  }

 private:
  std::string_view rest_;
};

std::int64_t count_words(Words words);

/// The numbers of a header line of up to eight words; empty unless each is a plain count.
/// They are doubles so that an absurd count can be weighed without overflow.
std::vector<double> to_counts(Words words);

}  // namespace pqqa::formats
