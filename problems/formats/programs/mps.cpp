#include <array>
#include <cmath>
#include <map>

#include "pqqa/problems/formats/programs/model_builder.hpp"

namespace pqqa::formats {
namespace {

class MpsReader : ModelBuilder {
 public:
  MpsReader(const Lines& text, bool is_fixed) : ModelBuilder(text), is_fixed_(is_fixed) {}

  Loaded<MathModel> run() {
    while (!has_ended_ && lines.next()) {
      split_words(lines.line(), words_);
      if (words_.empty()) continue;
      if (words_[0].starts_with('*')) {
        // PuLP states the sense only here.
        if (words_[0] == "*SENSE:Maximize") model.maximize = true;
      } else if (!begin_section()) {
        if (is_fixed_ && read_ != &MpsReader::read_sense) split_fields();
        (this->*read_)();
      }
    }
    if (!has_ended_) lines.fail("the file is cut off: it ends before ENDATA");
    require_nothing_more();
    hand_out_entries();
    set_sides();
    set_default_bounds();
    return finish();
  }

 private:
  using Read = void (MpsReader::*)();
  static constexpr Node kObjective = -1;
  static constexpr Node kFreeRow = -2;

  struct RowFacts {
    char type;
    double side = 0;
    std::optional<double> range{};
    bool has_side = false;
  };
  struct Entry {
    Node row;
    MathModel::Term term;
  };
  struct ColumnFacts {
    bool has_bound = false;
    bool has_low = false;
  };

  bool begin_section() {
    static const std::map<std::string, Read, std::less<>> kSections{
        {"name", &MpsReader::read_nothing},     {"objsense", &MpsReader::read_sense},
        {"objsence", &MpsReader::read_sense},   {"objname", &MpsReader::read_objective_name},
        {"rows", &MpsReader::read_row},         {"lazycons", &MpsReader::read_row},
        {"usercuts", &MpsReader::read_row},     {"columns", &MpsReader::read_column},
        {"rhs", &MpsReader::read_side},         {"ranges", &MpsReader::read_range},
        {"bounds", &MpsReader::read_bound},     {"quadobj", &MpsReader::read_product},
        {"qmatrix", &MpsReader::read_product},  {"qsection", &MpsReader::read_product},
        {"qcmatrix", &MpsReader::read_product}, {"endata", &MpsReader::read_nothing}};
    const bool is_first = read_ == &MpsReader::read_nothing;
    const bool is_flush = !is_blank(lines.line().front());
    if (words_.size() > 1 && !is_flush && !is_first) return false;
    const std::string word = lower_case(words_[0]);
    if (words_.size() == 1 || word == "csection") refuse_by_name(word);
    const auto found = kSections.find(word);
    const bool takes_words =
        word == "name" ? is_first : word.starts_with("obj") || word.starts_with('q');
    if (found == kSections.end() || (words_.size() > 1 && !takes_words)) return false;

    read_ = found->second;
    has_ended_ = word == "endata";
    set_name_.reset();
    has_skipped_set_ = false;
    if (read_ == &MpsReader::read_product) begin_products(word);
    words_.erase(words_.begin());
    if (word.starts_with("obj") && !words_.empty()) (this->*read_)();
    return true;
  }

  void refuse_by_name(const std::string& section) const {
    if (section == "sos" || section == "sets") refuse("SOS constraints");
    if (section == "indicators") refuse("indicator constraints");
    if (section == "gencons") refuse("general constraints");
    if (section == "csection") refuse("cones");
    if (section.starts_with("pwl")) refuse("piecewise-linear terms");
  }

  void split_fields() {
    constexpr std::array<std::pair<std::size_t, std::size_t>, 6> kFields{
        {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
    const std::string_view line = lines.line();
    const auto part = [&](std::size_t begin, std::size_t end) {
      return trim(line.substr(std::min(begin, line.size()), end - begin));
    };
    words_.clear();
    std::size_t previous = 0;
    for (const auto& [begin, end] : kFields) {
      if (!part(std::exchange(previous, end), begin).empty())
        lines.fail("the line does not keep to the columns of fixed MPS");
      if (!part(begin, end).empty()) words_.push_back(part(begin, end));
    }
    if (line.size() > previous && !is_blank(line[previous]))
      lines.fail("the last field is too long for fixed MPS");
    if (words_.empty()) lines.fail("the line has no field of fixed MPS");
  }

  void require_words(std::size_t least, std::size_t most, std::string_view expected) {
    // A dollar sign where a row could be named starts a comment.
    for (std::size_t place = least; place < words_.size(); ++place) {
      if (words_[place].starts_with('$') && !rows_.find(words_[place]) && !find(words_[place]))
        words_.resize(place);
    }
    if (words_.size() < least || words_.size() > most)
      lines.fail("expected {}, but found {}", expected, excerpt(trim(lines.line())));
  }

  void require_nothing_more() {
    while (lines.next()) {
      if (!lines.blank() && !trim(lines.line()).starts_with('*'))
        return warn("ignored the text after ENDATA, from line {}", lines.number());
    }
  }

  Node row_named(std::string_view name) const {
    const std::optional<Node> found = rows_.find(name);
    if (!found) lines.fail("{} is not a row of the ROWS section", excerpt(name));
    return *found;
  }

  Node column_named(std::string_view name) const {
    const std::optional<Node> found = find(name);
    if (!found) lines.fail("{} is not a variable of the COLUMNS section", excerpt(name));
    return *found;
  }

  MathModel::Sum& sum_of(std::int64_t row) {
    return row == kObjective ? model.objective : model.rows[row].sum;
  }

  void read_nothing() {
    lines.fail("expected a section of an MPS file, but found {}", excerpt(trim(lines.line())));
  }

  void read_sense() {
    model.maximize = is_one_of(words_[0], {"max", "maximize", "maximise"});
    if (words_.size() > 1 ||
        (!model.maximize && !is_one_of(words_[0], {"min", "minimize", "minimise"})))
      lines.fail("expected MIN or MAX, but found {}", excerpt(trim(lines.line())));
    read_ = &MpsReader::read_nothing;
  }

  void read_objective_name() {
    objective_name_ = words_[0];
    read_ = &MpsReader::read_nothing;
  }

  void read_row() {
    require_words(2, 2, "a row's type and name");
    if (!is_one_of(words_[0], {"n", "l", "g", "e"}))
      lines.fail("the row type {} is not N, L, G or E", excerpt(words_[0]));
    const char type = lower_case(words_[0]).front();
    auto index = static_cast<Node>(model.rows.size());
    if (type == 'n') {
      if (objective_name_.empty()) objective_name_ = words_[1];
      index = objective_name_ == words_[1] ? kObjective : kFreeRow;
      if (index == kFreeRow && !std::exchange(has_free_rows_, true))
        warn("ignored the N rows other than the objective, such as {} on line {}",
             excerpt(words_[1]), lines.number());
    } else {
      model.rows.push_back({std::string(words_[1])});
      row_facts_.push_back({type});
    }
    if (!rows_.add(words_[1], index).second)
      lines.fail("the row {} is declared twice", excerpt(words_[1]));
  }

  void read_column() {
    if (words_.size() == 3 && is_one_of(words_[1], {"'marker'", "\"marker\""})) {
      if (is_one_of(words_[2], {"'sosorg'"})) refuse("SOS constraints");
      is_integer_ = is_one_of(words_[2], {"'intorg'", "\"intorg\""});
      if (!is_integer_ && !is_one_of(words_[2], {"'intend'", "\"intend\""}))
        lines.fail("the marker {} is not INTORG or INTEND", excerpt(words_[2]));
      return;
    }
    if (words_.size() == 4 && is_one_of(words_[2], {"'marker'"})) refuse("SOS constraints");
    require_words(3, words_.size() == 4 ? 3 : 5,
                  "a variable and one or two rows with their values");
    if (words_[0] != column_name_ || last_columns_.size() <= model.rows.size()) {
      column_name_ = words_[0];
      column_ = variable(column_name_);
      last_columns_.resize(model.rows.size() + 1, -1);
      model.variables[column_].is_integer = model.variables[column_].is_integer || is_integer_;
    }
    for (std::size_t place = 1; place + 1 < words_.size(); place += 2) {
      const Node row = row_named(words_[place]);
      const double weight = coefficient(words_[place + 1]);
      if (row == kFreeRow || weight == 0) continue;
      if (std::exchange(last_columns_[row + 1], column_) == column_)
        lines.fail("{} has two values in the row {}", excerpt(column_name_),
                   excerpt(words_[place]));
      pending_.push_back({row, {column_, weight}});
    }
    constexpr std::size_t kBatch = 1024;
    if (pending_.size() >= kBatch) hand_out_entries();
  }

  /// In a batch, the misses of the cache overlap.
  void hand_out_entries() {
    for (const auto& [row, term] : pending_) sum_of(row).terms.push_back(term);
    pending_.clear();
  }

  /// A section may hold several named sets, of which the first counts.
  bool is_in_first_set(std::string_view name) {
    if (!set_name_) set_name_ = name;
    if (name != *set_name_ && !std::exchange(has_skipped_set_, true))
      warn("used the set {} and ignored others, such as {} on line {}", excerpt(*set_name_),
           excerpt(name), lines.number());
    return name == *set_name_;
  }

  template <typename Visit>
  void for_each_row_value(const Visit& visit) {
    require_words(2, 5, "a name and one or two rows with their values");
    const std::size_t first = words_.size() % 2;
    if (first == 1 && !is_in_first_set(words_[0])) return;
    for (std::size_t place = first; place < words_.size(); place += 2)
      visit(row_named(words_[place]), words_[place + 1]);
  }

  void read_side() {
    for_each_row_value([&](std::int64_t row, std::string_view word) {
      if (row == kObjective) model.constant = -coefficient(word);
      if (row < 0) return;
      RowFacts& facts = row_facts_[row];
      facts.side = limit(word);
      if (std::exchange(facts.has_side, true))
        lines.fail("the row {} has two right-hand sides", excerpt(model.rows[row].name));
      if (std::isinf(facts.side) && facts.type != (facts.side > 0 ? 'l' : 'g'))
        lines.fail("the row {} can never reach {}", excerpt(model.rows[row].name), excerpt(word));
    });
  }

  void read_range() {
    for_each_row_value([&](std::int64_t row, std::string_view word) {
      if (row < 0) lines.fail("an N row cannot have a range");
      row_facts_[row].range = limit(word);
    });
  }

  void read_bound() {
    const std::string type = lower_case(words_[0]);
    if (type == "sc" || type == "si") refuse("semi-continuous variables");
    const bool has_value = is_one_of(type, {"up", "lo", "fx", "li", "ui"});
    if (!has_value && !is_one_of(type, {"fr", "mi", "pl", "bv"}))
      lines.fail("the bound type {} is not known", excerpt(words_[0]));
    require_words(has_value ? 3 : 2, 4, "a bound's type, name, variable and value");
    // The set's name may be missing, and a type that needs no value may have one.
    const bool has_set = words_.size() == 4 || (words_.size() == 3 && !has_value &&
                                                (find(words_[2]) || !find(words_[1])));
    if (has_set && !is_in_first_set(words_[1])) return;
    const Node column = column_named(words_[has_set ? 2 : 1]);
    const double value = has_value ? limit(words_.back()) : 0;
    column_facts_.resize(model.variables.size());
    ColumnFacts& facts = column_facts_[column];
    MathModel::Variable& own = model.variables[column];
    const bool is_upper = type == "up" || type == "ui";
    if (is_upper && value < 0 && !facts.has_low) {
      own.low = -MathModel::kInfinity;
      if (!std::exchange(has_negative_upper_, true))
        warn("a variable with only a negative upper bound has no lower one, such as {} on line {}",
             excerpt(own.name), lines.number());
    }
    if (is_upper || type == "fx") own.high = value;
    if (has_value && !is_upper) own.low = value;
    if (type == "fr" || type == "mi") own.low = -MathModel::kInfinity;
    if (type == "fr" || type == "pl") own.high = MathModel::kInfinity;
    if (type == "bv") std::tie(own.low, own.high) = std::pair(0, 1);
    own.is_integer = own.is_integer || type == "bv" || type == "li" || type == "ui";
    facts = {.has_bound = true, .has_low = facts.has_low || (!is_upper && type != "pl")};
    if (!(own.high - own.low >= 1)) note_bound(column);
  }

  /// QCMATRIX gives xᵀQx, and the others half of that. QUADOBJ and QSECTION list one triangle.
  void begin_products(const std::string& section) {
    const bool names_row = section == "qcmatrix" || (section == "qsection" && words_.size() > 1);
    if (names_row && words_.size() < 2) lines.fail("QCMATRIX needs the name of a row");
    product_row_ =
        !names_row ? kObjective
                   : row_named(is_fixed_ ? trim(lines.line().substr(section.size())) : words_[1]);
    square_factor_ = section == "qcmatrix" ? 1 : 0.5;
    pair_factor_ = section == "qmatrix" ? 0.5 : 1;
  }

  void read_product() {
    require_words(3, 3, "two variables and a value");
    const Node first = column_named(words_[0]);
    const Node second = column_named(words_[1]);
    const double weight =
        coefficient(words_[2]) * (first == second ? square_factor_ : pair_factor_);
    if (product_row_ != kFreeRow && weight != 0)
      sum_of(product_row_).products.push_back({{{first}, {second}}, weight});
  }

  void set_sides() {
    if (!objective_name_.empty() && rows_.find(objective_name_) != kObjective)
      lines.fail("the objective {} is not an N row", excerpt(objective_name_));
    for (std::size_t index = 0; index < model.rows.size(); ++index) {
      const auto [type, side, range, has_side] = row_facts_[index];
      const double width = range ? std::abs(*range) : type == 'e' ? 0 : MathModel::kInfinity;
      const bool ends_at_side = type == 'l' || (type == 'e' && range < 0);
      if (std::isinf(side)) continue;
      model.rows[index].low = ends_at_side ? side - width : side;
      model.rows[index].high = ends_at_side ? side : side + width;
    }
  }

  void set_default_bounds() {
    column_facts_.resize(model.variables.size());
    std::int64_t count = 0;
    for (std::size_t column = 0; column < model.variables.size(); ++column) {
      if (!model.variables[column].is_integer || column_facts_[column].has_bound) continue;
      model.variables[column].high = 1;
      ++count;
    }
    if (count > 0)
      warn("took {} integer variables without a bound to be binary, as is usual in MPS", count);
  }

  bool is_fixed_;
  Read read_ = &MpsReader::read_nothing;
  std::vector<std::string_view> words_;
  NameTable rows_;
  std::vector<Node> last_columns_;  // by row, after one for the objective
  std::vector<Entry> pending_;
  std::vector<RowFacts> row_facts_;
  std::vector<ColumnFacts> column_facts_;
  std::string_view objective_name_;
  std::string_view column_name_;
  Node column_ = 0;
  std::optional<std::string_view> set_name_;
  std::int64_t product_row_ = kObjective;
  double square_factor_ = 1;
  double pair_factor_ = 1;
  bool is_integer_ = false;
  bool has_ended_ = false;
  bool has_skipped_set_ = false;
  bool has_free_rows_ = false;
  bool has_negative_upper_ = false;
};

}  // namespace

Loaded<MathModel> read_mps(const Lines& text, bool is_fixed) {
  return MpsReader(text, is_fixed).run();
}

}  // namespace pqqa::formats
