#include "pqqa/problems/formats/text/words.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace pqqa::formats {
namespace {

constexpr char lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

}  // namespace

std::optional<std::int64_t> to_integer(std::string_view word) {
  std::int64_t value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::optional<double> to_real(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = fast_float::from_chars(word.data(), end, value);
  if (error == std::errc::invalid_argument || stop != end) return std::nullopt;
  return value;
}

std::optional<std::int64_t> to_whole_number(std::string_view word) {
  if (const auto integer = to_integer(word)) return integer;
  if (word.find_first_of(".+") == std::string_view::npos || word.ends_with(".000"))
    return std::nullopt;
  const auto real = to_real(word);
  if (!real || std::abs(*real) >= 0x1p53 || *real != std::floor(*real)) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

std::optional<bool> to_truth(std::string_view word) {
  if (word.size() < 4 || !is_one_of(word, {"true", "false"})) return std::nullopt;
  return word.size() == 4;
}

bool looks_numeric(std::string_view word) {
  std::string bare(word);
  std::erase_if(bare, [](char byte) { return byte == ',' || byte == '.'; });
  return to_real(bare).has_value();
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  std::ranges::transform(lowered, lowered.begin(), lower);
  return lowered;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::any_of(choices, [&](std::string_view choice) {
    return std::ranges::equal(word, choice, {}, lower);
  });
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kMaxBytes = 48;
  std::string shown = "'";
  unsigned char previous = 0;
  for (const unsigned char byte : text) {
    const bool continues_character = (byte & 0xc0) == 0x80;
    if (shown.size() > kMaxBytes && !continues_character) return shown + "...'";
    const bool high_control = previous == 0xc2 && byte >= 0x80 && byte < 0xa0;
    if (high_control) shown.pop_back();
    if (high_control || byte < ' ' || byte == 0x7f) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += static_cast<char>(byte);
    }
    previous = byte;
  }
  return shown + "'";
}

std::int64_t count_words(Words words) {
  std::int64_t count = 0;
  while (!words.next().empty()) ++count;
  return count;
}

std::vector<double> to_counts(Words words) {
  constexpr std::size_t kMaxCounts = 8;
  std::vector<double> counts;
  for (auto word = words.next(); !word.empty(); word = words.next()) {
    if (counts.size() == kMaxCounts || !std::ranges::all_of(word, is_digit)) return {};
    counts.push_back(to_real(word).value_or(0));
  }
  return counts;
}

}  // namespace pqqa::formats
