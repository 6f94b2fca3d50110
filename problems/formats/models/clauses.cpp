#include "pqqa/problems/formats/models/clauses.hpp"

#include <charconv>
#include <limits>

#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"
#include "pqqa/problems/formats/text/problem_line.hpp"

namespace pqqa::formats {
namespace {

constexpr Node kMostVariables = std::numeric_limits<Node>::max() / 2;

bool starts_clause(std::string_view word) { return is_one_of(word, {"h"}) || looks_numeric(word); }

class ClauseReader {
 public:
  explicit ClauseReader(Source& source) : source_(source), lines_(source.lines) {}

  Formula read() {
    read_header();
    while (lines_.next()) {
      if (trim(lines_.line()) == "%" && listed() == declared_) {
        skip_end_mark();
        break;
      }
      Words words = lines_.words();
      for (auto word = words.next(); !word.empty() && !starts_comment(word); word = words.next()) {
        take(word);
      }
      // Without a header, only this shows that the numbers are weights and literals.
      if (open_ && !declared_)
        lines_.fail("without a 'p' line, each line must be 'weight literals 0'");
    }
    if (open_ && listed() + 1 == declared_) {
      source_.warn("the last clause has no closing 0, so the file may be cut off");
      close_clause();
    }
    source_.require_complete(listed(), declared_.value_or(0), "clauses");
    if (!declared_ && listed() == 0) lines_.fail("the file has no 'p' line and no clause");
    source_.require_room(formula_.variables, 0);
    source_.edge_weights.require_unambiguous(lines_);
    return std::move(formula_);
  }

 private:
  [[nodiscard]] std::int64_t listed() const { return std::ssize(formula_.clauses); }

  /// SATLIB's files end with "%" and "0".
  void skip_end_mark() {
    for (Lines ahead = lines_; ahead.next_data();) {
      if (trim(ahead.line()) == "0" || starts_comment(ahead.words().next())) continue;
      return source_.warn("ignored what follows the '%' line, from line {}", ahead.number());
    }
  }

  void read_header() {
    for (Lines ahead = lines_; ahead.next_data(); lines_ = ahead) {
      const std::string_view first = ahead.words().next();
      if (is_one_of(first, {"p"})) return read_problem();
      if (starts_clause(first)) return;
      if (!starts_comment(first)) source_.skip_title(ahead);
    }
  }

  void read_problem() {
    const auto [kind, counts] = read_problem_line(source_);
    weighted_ = kind == "wcnf";
    if (!(kind == "cnf" || weighted_) || counts.size() > (weighted_ ? 3 : 2)) {
      lines_.fail("expected 'p cnf variables clauses' or 'p wcnf variables clauses top'");
    }
    source_.require_room(counts[1], 0);
    if (counts[0] > kMostVariables) {
      lines_.fail("{:.15g} variables are over the limit of {}", counts[0], kMostVariables);
    }
    formula_.variables = static_cast<Node>(counts[0]);
    declared_ = static_cast<std::int64_t>(counts[1]);
    if (counts.size() < 3) return;
    top_ = counts[2];
    Words words = lines_.words();
    for (auto word = words.next(); !word.empty(); word = words.next()) top_digits_ = word;
  }

  void take(std::string_view word) {
    if (listed() == declared_)
      lines_.fail("more clauses than the {} that the header declares", *declared_);
    if (!std::exchange(open_, true) && weighted_) return take_weight(word);
    const auto literal = to_integer(word);
    if (!literal) lines_.fail("{} is not a literal", excerpt(word));
    const Node most = declared_ ? formula_.variables : kMostVariables;
    if (*literal > most || *literal < -most) {
      lines_.fail("literal {} is out of range: {} {} variables", word,
                  declared_ ? "the header declares" : "the limit is", most);
    }
    if (*literal == 0) return close_clause();
    clause_.literals.push_back(static_cast<Node>(*literal));
    formula_.variables = std::max(formula_.variables, std::abs(clause_.literals.back()));
  }

  void take_weight(std::string_view word) {
    const bool marked = is_one_of(word, {"h"});
    clause_.weight = marked ? 0 : source_.edge_weights.parse(word, lines_);
    clause_.hard = marked || reaches_top(word);
    if (!clause_.hard) keep_remainder(word);
    if (clause_.weight < 0) {
      lines_.fail("a clause's weight must not be negative, but is {}{}", word,
                  declared_ ? "" : "; plain CNF needs its 'p cnf' line");
    }
  }

  /// Doubles cannot tell the largest weights apart, but their digits can.
  [[nodiscard]] bool reaches_top(std::string_view word) const {
    if (clause_.weight != top_ || !std::ranges::all_of(word, is_digit))
      return clause_.weight >= top_;
    const auto rank = [](std::string_view digits) {
      digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
      return std::pair(digits.size(), digits);
    };
    return rank(word) >= rank(top_digits_);
  }

  void keep_remainder(std::string_view word) {
    if (clause_.weight < 0x1p53) return;
    std::uint64_t whole = 0;
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), whole);
    if (error == std::errc() && stop == word.data() + word.size() && clause_.weight < 0x1p64) {
      clause_.remainder =
          static_cast<std::int32_t>(whole - static_cast<std::uint64_t>(clause_.weight));
    } else if (!std::exchange(rounding_reported_, true)) {
      source_.warn("weights such as {} on line {} are rounded to 16 digits", excerpt(word),
                   lines_.number());
    }
  }

  void close_clause() {
    formula_.clauses.push_back(std::exchange(clause_, {}));
    open_ = false;
  }

  Source& source_;
  Lines& lines_;
  Formula formula_;
  Clause clause_;
  std::optional<std::int64_t> declared_;
  double top_ = std::numeric_limits<double>::infinity();
  std::string_view top_digits_;
  bool rounding_reported_ = false;
  bool weighted_ = true;
  bool open_ = false;
};

}  // namespace

Formula read_clauses(Source& source) { return ClauseReader(source).read(); }

}  // namespace pqqa::formats

namespace pqqa {

Loaded<Formula> read_formula(InputFile file, const ReadOptions& options) {
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  formats::Source source(text, file.name, options);
  Formula formula = formats::read_clauses(source);
  return {std::move(formula), std::move(source.warnings)};
}

}  // namespace pqqa
