#include "pqqa/problems/formats/text/weight_parser.hpp"

#include <algorithm>
#include <cmath>

namespace pqqa::formats {
namespace {

constexpr std::size_t kGroupDigits = 3;
constexpr bool is_mark(char byte) { return byte == '.' || byte == ','; }

/// Whether digits are grouped in threes by `mark`, as in -1,234,567.
bool is_grouped(std::string_view word, char mark) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  if (word.empty() || word[0] == '0' || word[0] == mark) return false;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const bool between_groups = (word.size() - at) % (kGroupDigits + 1) == 0;
    if (between_groups ? word[at] != mark : !is_digit(word[at])) return false;
  }
  return true;
}

}  // namespace

WeightParser::WeightParser(std::string_view decimal) {
  if (decimal == "point") stated_mark_ = '.';
  if (decimal == "comma") stated_mark_ = ',';
}

double WeightParser::parse(std::string_view word, const Lines& lines) {
  const int negative = word.starts_with('-') ? 1 : 0;
  if (const std::int64_t size = to_short_count(word.substr(negative)); size >= 0) {
    return static_cast<double>(size * (1 - 2 * negative));
  }
  if (word.empty()) lines.fail("the weight is missing");
  const std::size_t mark = std::ranges::find_if(word, is_mark) - word.begin();
  std::optional<double> weight;
  if (mark == word.size() || (word[mark] == '.' && stated_mark_ != ',')) weight = to_real(word);
  if (!weight) weight = to_real(plain_spelling(word, lines));
  if (!weight) lines.fail("the weight {} is not a number", excerpt(word));
  if (!std::isfinite(*weight)) lines.fail("the weight {} is not finite", excerpt(word));
  if (mark != word.size() && stated_mark_ == '\0') note_mark(word, mark, lines);
  return *weight;
}

std::string WeightParser::plain_spelling(std::string_view word, const Lines& lines) const {
  std::string plain(word);
  if (!looks_numeric(word)) return plain;
  if (stated_mark_ == '\0') {
    if (std::ranges::count_if(word, is_mark) > 1) {
      lines.fail("the weight {} groups its digits; pass --decimal point or --decimal comma",
                 excerpt(word));
    }
  } else {
    const char group_mark = stated_mark_ == '.' ? ',' : '.';
    const std::string_view whole = word.substr(0, word.find(stated_mark_));
    if (const std::size_t last = word.rfind(group_mark); last != std::string_view::npos) {
      if (last > whole.size() || !is_grouped(whole, group_mark)) {
        lines.fail("the weight {} does not match --decimal", excerpt(word));
      }
      std::erase(plain, group_mark);
    }
  }
  std::ranges::replace(plain, ',', '.');
  return plain;
}

void WeightParser::note_mark(std::string_view word, std::size_t at, const Lines& lines) {
  Evidence& evidence = word[at] == '.' ? point_ : comma_;
  if (evidence.first_line == 0) evidence = {std::string(word), lines.number()};
  evidence.surely_decimal = evidence.surely_decimal || !is_grouped(word, word[at]);
}

void WeightParser::require_unambiguous(const Lines& lines) const {
  if (point_.first_line != 0 && comma_.first_line != 0) {
    lines.fail_at(std::max(point_.first_line, comma_.first_line),
                  "the weights {} and {} use different marks; if one groups thousands, pass "
                  "--decimal point or --decimal comma",
                  excerpt(point_.first_word), excerpt(comma_.first_word));
  }
  const Evidence& unusual = usual_mark_ == '.' ? comma_ : point_;
  if (unusual.first_line != 0 && !unusual.surely_decimal) {
    lines.fail_at(unusual.first_line,
                  "the weight {} may have three decimals or be in the thousands; pass --decimal "
                  "point or --decimal comma",
                  excerpt(unusual.first_word));
  }
}

}  // namespace pqqa::formats
