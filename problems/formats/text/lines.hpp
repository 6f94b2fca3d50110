#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/problems/formats/text/words.hpp"

namespace pqqa::formats {

/// A cursor over decoded text that knows where to point a message. Copy it to look ahead.
class Lines {
 public:
  Lines(std::string_view text, std::string_view name) : rest_(text), name_(name) {}

  bool next() {
    if (rest_.empty()) return false;
    const std::size_t size = std::min(rest_.find('\n'), rest_.size());
    line_ = rest_.substr(0, size);
    rest_.remove_prefix(std::min(size + 1, rest_.size()));
    ++number_;
    return true;
  }

  /// Passes over blank lines and comments.
  bool next_data() {
    while (next()) {
      if (!blank() && !comment()) return true;
    }
    return false;
  }

  /// Moves forward to the line that holds this place in the text.
  void move_to(const char* place) {
    while (rest_.data() <= place && next()) continue;
  }

  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] Words words() const { return Words(line_); }
  [[nodiscard]] bool blank() const { return trim(line_).empty(); }
  [[nodiscard]] bool comment() const {
    return !blank() && is_comment_mark(trim(line_).front()) && !starts_with_cell_error(trim(line_));
  }
  /// A comment's words, after its marks.
  [[nodiscard]] std::string_view comment_text() const {
    return line_.substr(std::min(line_.find_first_not_of("#% \t"), line_.size()));
  }
  /// The text after this line.
  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] std::int64_t number() const { return number_; }
  [[nodiscard]] std::string_view name() const { return name_; }

  template <typename... Args>
  [[noreturn]] void fail_at(std::int64_t line, fmt::format_string<Args...> cause,
                            Args&&... args) const {
    throw InputError(fmt::format("{}:{}: {}", name_, std::max<std::int64_t>(line, 1),
                                 fmt::format(cause, std::forward<Args>(args)...)));
  }

  template <typename... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> cause, Args&&... args) const {
    fail_at(number_, cause, std::forward<Args>(args)...);
  }

 private:
  std::string_view line_;
  std::string_view rest_;
  std::string_view name_;
  std::int64_t number_ = 0;
};

}  // namespace pqqa::formats
