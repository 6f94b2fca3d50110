#include <cmath>

#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/programs/model_builder.hpp"

namespace pqqa::formats {
namespace {

class OpbReader : ModelBuilder {
 public:
  explicit OpbReader(const Lines& text) : ModelBuilder(text) {}

  Loaded<MathModel> run() {
    advance();
    if (token_ == "soft:") refuse("soft constraints (WBO)");
    if (is_one_of(token_, {"min:", "max:"})) {
      model.maximize = is_one_of(token_, {"max:"});
      advance();
      model.constant = read_sum(model.objective);
      end_statement();
    }
    while (!token_.empty()) read_row();
    if (std::ssize(model.rows) < declared_rows_)
      lines.fail("the file is cut off: it ends after {} of the {} constraints that it declares",
                 model.rows.size(), declared_rows_);
    for (MathModel::Variable& own : model.variables) own = {std::move(own.name), 0, 1, true};
    return finish();
  }

 private:
  /// Reads "* #variable= 5 #constraint= 4". The variables are then x1 to x5, used or not.
  void read_header() {
    std::vector<std::string_view> words;
    split_words(rest_, words);
    for (std::size_t place = 0; place + 1 < words.size(); ++place) {
      if (words[place] == "#constraint=") declared_rows_ = to_short_count(words[place + 1]);
      if (words[place] != "#variable=" || !model.variables.empty()) continue;
      constexpr double kBytesPerVariable = 400;
      const std::int64_t count = to_short_count(words[place + 1]);
      require_memory(
          kBytesPerVariable * static_cast<double>(count),
          fmt::format("{}:{}: a model of {} variables", lines.name(), lines.number(), count));
      for (numbered_ = 0; numbered_ < count;)
        model.variables.push_back({fmt::format("x{}", ++numbered_)});
    }
  }

  void advance() {
    while ((rest_ = trim(rest_)).empty()) {
      if (!lines.next()) {
        token_ = {};
        return;
      }
      rest_ = trim(lines.line());
      if (rest_.starts_with('*') && model.rows.empty()) read_header();
      if (rest_.starts_with('*')) rest_ = {};
    }
    constexpr std::string_view kRelations = "<>=";
    std::size_t size = rest_.find_first_of(" \t;*<>=+-", 1);
    if (rest_.front() == ';' || rest_.front() == '*') size = 1;
    if (kRelations.find(rest_.front()) != std::string_view::npos)
      size = rest_.find_first_not_of(kRelations);
    if (const std::size_t colon = rest_.substr(0, size).find(':'); colon != std::string_view::npos)
      size = colon + 1;
    token_ = rest_.substr(0, size);
    rest_.remove_prefix(token_.size());
  }

  [[noreturn]] void fail_to_find(std::string_view expected) const {
    if (token_.empty()) lines.fail("the file is cut off: it ends before {}", expected);
    if (token_.starts_with('[')) refuse("soft constraints (WBO)");
    lines.fail("expected {}, but found {}", expected, excerpt(token_));
  }

  [[nodiscard]] bool is_at_number() const {
    return !token_.empty() && (is_digit(token_[0]) || token_[0] == '+' || token_[0] == '-');
  }
  [[nodiscard]] bool is_at_literal() const {
    const std::string_view name = token_.substr(token_.starts_with('~') ? 1 : 0);
    const auto is_letter = [](char byte) {
      return byte == '_' || ((byte | ' ') >= 'a' && (byte | ' ') <= 'z');
    };
    return !name.empty() && is_letter(name.front()) && !name.ends_with(':');
  }

  double read_number() {
    double sign = 1;
    if (token_ == "+" || token_ == "-") {
      sign = token_ == "-" ? -1 : 1;
      advance();
    }
    const std::optional<double> value = is_at_number() ? to_real(token_) : std::nullopt;
    if (!value || !(std::abs(*value) < 1e300)) fail_to_find("a number");
    size_ += std::abs(*value);
    if (size_ > 0x1p53 && !std::exchange(has_rounded_, true))
      warn("sums above 2^53, as on line {}, are rounded to 16 digits", lines.number());
    advance();
    return sign * *value;
  }

  MathModel::Factor read_literal() {
    const bool is_negated = token_.starts_with('~');
    const std::string_view name = token_.substr(is_negated ? 1 : 0);
    const std::int64_t number =
        name.starts_with('x') && !name.starts_with("x0") ? to_short_count(name.substr(1)) : -1;
    const Node found =
        number >= 1 && number <= numbered_ ? static_cast<Node>(number - 1) : variable(name);
    advance();
    return {found, is_negated};
  }

  /// Returns its constant.
  double read_sum(MathModel::Sum& sum) {
    double constant = size_ = 0;
    std::vector<MathModel::Factor> factors;
    while (is_at_number()) {
      const double weight = read_number();
      for (factors.clear(); token_ == "*" || is_at_literal();) {
        if (token_ == "*") advance();
        if (!is_at_literal()) fail_to_find("a variable");
        factors.push_back(read_literal());
      }
      if (factors.size() > 1) sum.products.push_back({factors, weight});
      if (factors.size() == 1)
        sum.terms.push_back({factors[0].variable, factors[0].is_negated ? -weight : weight});
      if (factors.empty() || (factors.size() == 1 && factors[0].is_negated)) constant += weight;
    }
    return constant;
  }

  void end_statement() {
    if (token_ != ";") fail_to_find("a semicolon");
    advance();
  }

  void read_row() {
    MathModel::Row row{fmt::format("c{}", model.rows.size() + 1)};
    const double constant = read_sum(row.sum);
    const std::string_view relation = token_;
    if (!is_one_of(relation, {">=", "=", "<="})) fail_to_find("a coefficient, >=, = or <=");
    advance();
    const double side = read_number() - constant;
    if (relation != "<=") row.low = side;
    if (relation != ">=") row.high = side;
    model.rows.push_back(std::move(row));
    end_statement();
  }

  std::string_view rest_;  // of the line
  std::string_view token_;
  std::int64_t numbered_ = 0;
  std::int64_t declared_rows_ = 0;
  double size_ = 0;  // of the statement's numbers together
  bool has_rounded_ = false;
};

}  // namespace

Loaded<MathModel> read_opb(const Lines& text) { return OpbReader(text).run(); }

}  // namespace pqqa::formats
