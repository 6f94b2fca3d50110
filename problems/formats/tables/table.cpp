#include "pqqa/problems/formats/tables/table.hpp"

#include <algorithm>

namespace pqqa::formats {

std::size_t with_brackets(std::string_view text, std::size_t size) {
  constexpr std::size_t kLongestTuple = 256;
  int depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), size + kLongestTuple); ++at) {
    if (at >= size && depth <= 0) return at;
    depth += int{text[at] == '(' || text[at] == '['} - int{text[at] == ')' || text[at] == ']'};
  }
  return depth == 0 ? text.size() : size;
}

bool Table::next() {
  while (lines_.next()) {
    if (lines_.comment()) {
      const std::string_view text = trim(lines_.line()).substr(1);
      if (doubtful_comment_line_ == 0 && !text.empty() && !is_blank(text[0]) &&
          !is_comment_mark(text[0]) &&
          std::ranges::any_of(text, [&](char c) { return ends_cell(c); })) {
        doubtful_comment_line_ = lines_.number();
      }
      continue;
    }
    split();
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    if (!cells_.empty()) return true;
  }
  return false;
}

void Table::split() {
  constexpr std::size_t kMaxCells = 100'000;
  cells_.clear();
  if (!unquoted_.empty()) unquoted_.clear();
  rest_ = lines_.line();
  for (skip_padding(); !rest_.empty(); skip_padding()) {
    if (delimiter_ == ' ' && is_comment_mark(rest_[0]) && !starts_with_cell_error(rest_) &&
        cells_.size() >= 2)
      return;
    if (cells_.size() == kMaxCells) lines_.fail("more columns than the limit of {}", kMaxCells);
    cells_.push_back(rest_[0] == '"' ? take_quoted() : take_bare());
    if (!rest_.empty()) rest_.remove_prefix(1);
  }
}

void Table::skip_padding() {
  while (!rest_.empty() && is_blank(rest_[0]) && (delimiter_ != '\t' || rest_[0] != '\t')) {
    rest_.remove_prefix(1);
  }
}

std::string_view Table::take_bare() {
  // NetworkX ends a row with a dictionary of attributes, blanks and all.
  const bool attributes = rest_[0] == '{' && !cells_.empty() && trim(rest_).ends_with('}') &&
                          (rest_.starts_with("{'") || rest_.starts_with("{\""));
  const auto ends = [&](char byte) { return ends_cell(byte); };
  std::size_t size = attributes ? rest_.size() : std::ranges::find_if(rest_, ends) - rest_.begin();
  // Only commas and blanks occur within tuples, and a number opens none.
  if (size > 0 && !is_digit(rest_[0]) && (delimiter_ == ',' || delimiter_ == ' ')) {
    const std::size_t whole = with_brackets(rest_, size);
    if (whole == rest_.size() || ends_cell(rest_[whole])) size = whole;
  }
  const std::string_view cell = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return trim(cell);
}

std::string_view Table::take_quoted() {
  const std::int64_t opened = lines_.number();
  std::string& cell = unquoted_.emplace_back();
  rest_.remove_prefix(1);
  for (;;) {
    const std::size_t quote = rest_.find('"');
    cell += rest_.substr(0, quote);
    if (quote == std::string_view::npos) {
      if (!lines_.next()) lines_.fail_at(opened, "a quote opens here and never closes");
      cell += '\n';
      rest_ = lines_.line();
      continue;
    }
    rest_.remove_prefix(quote + 1);
    if (!rest_.starts_with('"')) break;
    cell += '"';
    rest_.remove_prefix(1);
  }
  if (delimiter_ != ' ') skip_padding();
  if (!rest_.empty() && !ends_cell(rest_[0])) {
    lines_.fail_at(opened, "{} follows a closing quote; write a quote within quotes twice",
                   excerpt(rest_));
  }
  return trim(cell);
}

}  // namespace pqqa::formats
