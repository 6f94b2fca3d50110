#include <cmath>

#include "pqqa/problems/formats/programs/lp_tokens.hpp"

namespace pqqa::formats {
namespace {

class LpReader : ModelBuilder {
 public:
  explicit LpReader(const Lines& text)
      : ModelBuilder(text), tokens_(*this), token_(tokens_.next()) {}

  Loaded<MathModel> run() {
    if (token_.kind != Kind::section || token_.section > LpSection::maximize)
      fail_to_find("Minimize or Maximize");
    model.maximize = advance().section == LpSection::maximize;
    if (token_.kind == Kind::name && is_one_of(token_.text, {"multi"}))
      refuse("several objectives");
    if (token_.kind == Kind::label) advance();
    model.constant = read_sum(model.objective);
    while (token_.kind != Kind::section || token_.section != LpSection::end) read_section();
    if (advance(); token_.kind != Kind::end_of_file)
      warn("ignored the text after End, from line {}", lines.number());
    for (const Node variable : binaries_) {
      MathModel::Variable& own = model.variables[variable];
      own = {std::move(own.name), std::max(own.low, 0.0), std::min(own.high, 1.0), true};
    }
    return finish();
  }

 private:
  using Kind = LpToken::Kind;
  enum class Relation { at_most, at_least, equal };

  LpToken advance() {
    const LpToken current = token_;
    token_ = tokens_.next();
    return current;
  }

  [[noreturn]] void fail_to_find(std::string_view expected) const {
    if (token_.kind == Kind::end_of_file) lines.fail("the file is cut off: it ends before End");
    lines.fail("expected {}, but found {}", expected, excerpt(token_.text));
  }

  void read_section() {
    if (token_.kind != Kind::section) fail_to_find("a sign or a section");
    if (token_.section <= LpSection::maximize) refuse("several objectives");
    const LpSection section = advance().section;
    while (token_.kind != Kind::section) {
      if (token_.kind == Kind::end_of_file) fail_to_find("End");
      if (section == LpSection::semi_continuous) refuse("semi-continuous variables");
      if (section == LpSection::sos) refuse("SOS constraints");
      if (section == LpSection::general_constraints) refuse("general constraints");
      if (section == LpSection::piecewise) refuse("piecewise-linear terms");
      if (section == LpSection::rows) {
        read_row();
      } else if (section == LpSection::bounds) {
        read_bound();
      } else {
        const Node variable = read_variable();
        model.variables[variable].is_integer = true;
        if (section == LpSection::binaries) binaries_.push_back(variable);
      }
    }
  }

  Node read_variable() {
    if (token_.kind != Kind::name) fail_to_find("a variable");
    if (token_.text.ends_with(';'))
      lines.fail(
          "this looks like lp_solve's format, which is not read; its -wfmps option writes MPS");
    return variable(advance().text);
  }

  double read_signs() {
    double sign = 1;
    while (token_.kind == Kind::sign) sign *= advance().text == "-" ? -1 : 1;
    return sign;
  }

  double read_coefficient() {
    const double value = coefficient(token_.text);
    if (advance(); token_.is('*')) advance();
    return value;
  }

  [[nodiscard]] bool is_at_infinity() const {
    return token_.kind == Kind::name && is_one_of(token_.text, {"inf", "infinity"});
  }
  [[nodiscard]] bool is_at_term() const {
    return token_.kind == Kind::name || token_.kind == Kind::number || token_.is('[');
  }

  double read_limit() {
    const double sign = read_signs();
    if (token_.kind != Kind::number && !is_at_infinity()) fail_to_find("a number");
    const double value = sign * limit(token_.text);
    advance();
    return value;
  }

  Relation read_relation() {
    if (token_.kind != Kind::relation ||
        !is_one_of(token_.text, {"<", "<=", "=<", ">", ">=", "=>", "=", "=="}))
      fail_to_find("a sign, <=, >= or =");
    const std::string_view text = advance().text;
    return text.find('<') != std::string_view::npos   ? Relation::at_most
           : text.find('>') != std::string_view::npos ? Relation::at_least
                                                      : Relation::equal;
  }

  /// Returns its constant.
  double read_sum(MathModel::Sum& sum) {
    double constant = 0;
    for (bool is_first = true; token_.kind == Kind::sign || (is_first && is_at_term());
         is_first = false) {
      const double sign = read_signs();
      if (token_.is('[')) {
        read_products(sum, sign);
      } else if (is_at_infinity() && !find(token_.text)) {
        constant += sign * read_limit();
      } else if (token_.kind != Kind::number) {
        sum.terms.push_back({read_variable(), sign});
      } else if (const double weight = sign * read_coefficient(); token_.kind == Kind::name) {
        sum.terms.push_back({read_variable(), weight});
      } else {
        constant += weight;
      }
      if (token_.is('*') || token_.is('^')) lines.fail("products must stand within [ and ]");
    }
    if (std::isnan(constant) ||
        (std::isinf(constant) && (&sum == &model.objective || !sum.terms.empty())))
      lines.fail("a sum cannot have an infinite term");
    return constant;
  }

  void read_products(MathModel::Sum& sum, double factor) {
    const std::size_t first = sum.products.size();
    for (advance(); !token_.is(']');) {
      if (sum.products.size() > first && token_.kind != Kind::sign) fail_to_find("a sign or ]");
      MathModel::Product product{.weight = read_signs()};
      if (token_.kind == Kind::number) product.weight *= read_coefficient();
      product.factors.push_back({read_variable()});
      if (!token_.is('^') && !token_.is('*')) fail_to_find("* or ^");
      if (advance().is('*')) {
        product.factors.push_back({read_variable()});
      } else {
        if (token_.kind != Kind::number || coefficient(token_.text) != 2)
          fail_to_find("the power 2");
        advance();
        product.factors.push_back(product.factors.front());
      }
      sum.products.push_back(std::move(product));
    }
    if (advance(); token_.is('/')) {
      if (advance(); token_.kind != Kind::number || coefficient(token_.text) != 2)
        fail_to_find("2");
      advance();
      factor /= 2;
    }
    for (std::size_t index = first; index < sum.products.size(); ++index)
      sum.products[index].weight *= factor;
  }

  /// Says that something stands in the relation to the value, or with `is_mirrored` the value to
  /// it.
  static void apply(Relation relation, double value, bool is_mirrored, double& low, double& high) {
    if (relation != (is_mirrored ? Relation::at_least : Relation::at_most)) low = value;
    if (relation != (is_mirrored ? Relation::at_most : Relation::at_least)) high = value;
  }

  void read_row() {
    MathModel::Row row{token_.kind == Kind::label ? std::string(advance().text)
                                                  : fmt::format("c{}", model.rows.size() + 1)};
    const std::int64_t line = lines.number();
    double constant = read_sum(row.sum);
    const Relation relation = read_relation();
    if (row.sum.terms.empty() && row.sum.products.empty()) {
      const double first = std::exchange(constant, read_sum(row.sum));
      apply(relation, first, /*is_mirrored=*/true, row.low, row.high);
      if (token_.kind == Kind::relation) {
        if (read_relation() != relation || relation == Relation::equal)
          lines.fail("the two relations of a range must point the same way");
        apply(relation, read_limit(), /*is_mirrored=*/false, row.low, row.high);
      }
    } else {
      apply(relation, read_limit(), /*is_mirrored=*/false, row.low, row.high);
    }
    if (!token_.starts_line && token_.kind != Kind::label) {
      if (token_.text.ends_with(';')) read_variable();
      lines.fail("expected the end of the row, but found {}; its right-hand side is one number",
                 excerpt(token_.text));
    }
    row.low -= constant;
    row.high -= constant;
    if (!(row.low <= row.high) || row.low == MathModel::kInfinity ||
        row.high == -MathModel::kInfinity)
      lines.fail_at(line, "the row {} must be from {} to {}, which no number is", excerpt(row.name),
                    row.low, row.high);
    model.rows.push_back(std::move(row));
  }

  void read_bound() {
    std::optional<std::pair<double, Relation>> before;
    if (token_.kind != Kind::name || (is_at_infinity() && !find(token_.text))) {
      const double value = read_limit();
      before = {value, read_relation()};
    }
    if (token_.kind == Kind::name) note_bound(variable(token_.text));
    MathModel::Variable& own = model.variables[read_variable()];
    if (before) apply(before->second, before->first, /*is_mirrored=*/true, own.low, own.high);
    if (!before && token_.kind == Kind::name && is_one_of(token_.text, {"free"})) {
      advance();
      std::tie(own.low, own.high) = std::pair(-MathModel::kInfinity, MathModel::kInfinity);
    } else if (!before || token_.kind == Kind::relation) {
      const Relation relation = read_relation();
      apply(relation, read_limit(), /*is_mirrored=*/false, own.low, own.high);
    }
  }

  LpTokens tokens_;
  LpToken token_;
  std::vector<Node> binaries_;
};

}  // namespace

Loaded<MathModel> read_lp(const Lines& text) { return LpReader(text).run(); }

}  // namespace pqqa::formats
