#include "pqqa/problems/formats/programs/lp_tokens.hpp"

#include <array>

namespace pqqa::formats {
namespace {

using enum LpSection;

/// The longer of two that start alike comes first.
constexpr auto kLpKeywords = std::to_array<std::pair<std::string_view, LpSection>>(
    {{"minimize", minimize},
     {"minimise", minimize},
     {"minimum", minimize},
     {"min", minimize},
     {"maximize", maximize},
     {"maximise", maximize},
     {"maximum", maximize},
     {"max", maximize},
     {"subject to", rows},
     {"such that", rows},
     {"s.t.", rows},
     {"st.", rows},
     {"st", rows},
     {"lazy constraints", rows},
     {"user cuts", rows},
     {"bounds", bounds},
     {"bound", bounds},
     {"general constraints", general_constraints},
     {"general constraint", general_constraints},
     {"gencons", general_constraints},
     {"generals", generals},
     {"general", generals},
     {"gen", generals},
     {"integers", generals},
     {"integer", generals},
     {"binaries", binaries},
     {"binary", binaries},
     {"bin", binaries},
     {"semi-continuous", semi_continuous},
     {"semis", semi_continuous},
     {"semi", semi_continuous},
     {"sos", sos},
     {"pwlobj", piecewise},
     {"pwl", piecewise},
     {"end", end}});

constexpr bool ends_name(char byte) {
  return is_blank(byte) || std::string_view("+-*^<>=:]\\").find(byte) != std::string_view::npos;
}

/// How much of the text the keyword takes, with any run of blanks for each of its own; or 0.
std::size_t keyword_size(std::string_view text, std::string_view keyword) {
  std::size_t size = 0;
  for (const char letter : keyword) {
    if (size == text.size() ||
        (letter == ' ' ? !is_blank(text[size]) : (text[size] | ' ') != letter))
      return 0;
    for (++size; letter == ' ' && size < text.size() && is_blank(text[size]);) ++size;
  }
  return size == text.size() || ends_name(text[size]) ? size : 0;
}

}  // namespace

bool LpTokens::skip_gaps() {
  while ((rest_ = trim(rest_)).empty() || rest_.front() == '\\') {
    const std::size_t close =
        rest_.starts_with("\\*") ? rest_.find("*\\", 2) : std::string_view::npos;
    if (close != std::string_view::npos) {
      rest_.remove_prefix(close + 2);
      continue;
    }
    if (!builder_.lines.next()) return false;
    rest_ = builder_.lines.line();
    starts_line_ = true;
  }
  return true;
}

std::string_view LpTokens::take(std::size_t size) {
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(taken.size());
  return taken;
}

std::size_t LpTokens::number_size() const {
  const auto digits_from = [&](std::size_t place) {
    return std::min(rest_.find_first_not_of("0123456789.,", place), rest_.size());
  };
  const std::size_t size = digits_from(0);
  if (size == rest_.size() || (rest_[size] | ' ') != 'e') return size;
  const std::size_t exponent =
      size +
      (rest_.substr(size + 1).starts_with('+') || rest_.substr(size + 1).starts_with('-') ? 2 : 1);
  return exponent < rest_.size() && is_digit(rest_[exponent]) ? digits_from(exponent) : size;
}

std::size_t LpTokens::name_size() const {
  // Gurobi writes indices in square brackets.
  std::size_t size = 0;
  for (int depth = 0;
       size < rest_.size() && (depth > 0 ? !is_blank(rest_[size]) : !ends_name(rest_[size]));
       ++size)
    depth += rest_[size] == '[' ? 1 : rest_[size] == ']' ? -1 : 0;
  return size;
}

bool LpTokens::take_section(LpToken& token) {
  for (const auto& [keyword, section] : kLpKeywords) {
    const std::size_t size = keyword_size(rest_, keyword);
    if (size == 0) continue;
    // A row or a variable may have such a name too.
    const std::string_view after = trim(rest_.substr(size));
    const bool is_indented = is_blank(builder_.lines.line().front());
    if (after.starts_with(':') && trim(after.substr(1)).empty() &&
        keyword.find(' ') != std::string_view::npos) {
      token.text = take(rest_.size());
    } else if (after.find_first_of(":<>=") == 0 ||
               (is_indented && builder_.find(rest_.substr(0, size))) ||
               (is_indented && section > rows && !after.empty() && after.front() != '\\')) {
      return false;
    } else {
      token.text = take(size);
    }
    token.kind = LpToken::Kind::section;
    token.section = section;
    return true;
  }
  return false;
}

LpToken LpTokens::next() {
  using Kind = LpToken::Kind;
  if (!skip_gaps()) return {.starts_line = true};
  LpToken token{.starts_line = std::exchange(starts_line_, false)};
  const auto as = [&](Kind kind, std::size_t size) {
    return LpToken{kind, take(size), end, token.starts_line};
  };
  const char first = rest_.front();
  if (rest_.starts_with("->") || rest_.starts_with("<->") || rest_.starts_with("<- "))
    builder_.refuse("indicator constraints");
  if (first == '+' || first == '-') return as(Kind::sign, 1);
  if (first == '<' || first == '>' || first == '=')
    return as(Kind::relation, rest_.find_first_not_of("<>="));
  if (first == '[' || first == '/' || ends_name(first)) return as(Kind::symbol, 1);
  const std::size_t size = name_size();
  if (token.starts_line && !is_digit(first) && take_section(token)) return token;
  if (const std::string_view after = trim(rest_.substr(size)); after.starts_with(':')) {
    token = as(Kind::label, size);
    rest_ = after.substr(1);
    return token;
  }
  return is_digit(first) || first == '.' ? as(Kind::number, number_size()) : as(Kind::name, size);
}

}  // namespace pqqa::formats
