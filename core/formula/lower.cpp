#include "pqqa/core/formula/lower.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <queue>
#include <utility>

#include "pqqa/core/formula/polynomial.hpp"
#include "pqqa/core/tuning/compiled.hpp"

namespace pqqa::compiled {
namespace {

using Kind = Tape::Kind;

/// Entries that are still to be opened, each with its factor. One that several others read comes up
/// only after all of those, so it is opened once.
class Agenda {
 public:
  explicit Agenda(Index nodes) : factors_(nodes) {}

  void put(Index node, double factor, bool is_shared) {
    if (!is_shared) {
      unshared_.emplace_back(node, factor);
      return;
    }
    if (factors_[node] == 0) shared_.push(node);
    factors_[node] += factor;
  }

  [[nodiscard]] bool empty() const { return unshared_.empty() && shared_.empty(); }

  std::pair<Index, double> take() {
    if (unshared_.empty()) {
      const Index node = shared_.top();
      shared_.pop();
      return {node, std::exchange(factors_[node], 0)};
    }
    const auto last = unshared_.back();
    unshared_.pop_back();
    return last;
  }

 private:
  std::vector<std::pair<Index, double>> unshared_;
  std::priority_queue<Index> shared_;
  std::vector<double> factors_;
};

class Lowering {
 public:
  Lowering(const Tape& tape, Expansion expansion)
      : tape_(tape),
        roots_(tape.roots()),
        readers_(tape.nodes()),
        reach_(tape.nodes(), 1),
        needed_(tape.nodes()),
        agenda_(tape.nodes()),
        flat_agenda_(tape.nodes()),
        sum_(roots_, tape.nodes()),
        flat_sum_(roots_, roots_.first_unit()) {
    count_readers();
    measure_reach();
    plan_expansion(expansion);
  }

  Formula run() {
    struct Draft {
      Index node;
      std::int64_t begin;
      std::int64_t end;
      double constant;
    };
    std::vector<Draft> drafts;
    std::vector<Term> terms;
    for (Index node = tape_.nodes() - 1; node >= roots_.first_unit(); --node) {
      if (needed_[node] == Need::no) continue;
      const std::int64_t begin = std::ssize(terms);
      const double constant = write_terms(node, terms);
      drafts.push_back({node, begin, std::ssize(terms), constant});
      for (const Term& term : std::span(terms).subspan(begin)) {
        needed_[term.first] = needed_[term.second] = Need::as_written;
      }
    }

    Formula formula = roots_;
    formula.terms.reserve(terms.size());
    std::vector<Index> renamed(tape_.nodes());
    std::iota(renamed.begin(), renamed.begin() + roots_.first_unit(), 0);
    for (auto draft = drafts.rbegin(); draft != drafts.rend(); ++draft) {
      const std::span own(terms.begin() + draft->begin, terms.begin() + draft->end);
      for (Term& term : own) term = {renamed[term.first], renamed[term.second], term.weight};
      const Tape::Entry& entry = tape_.entry(draft->node);
      renamed[draft->node] =
          formula.add_unit(draft->constant, own, entry.function, entry.parameter);
    }
    formula.objective = renamed[formula.objective];
    for (Row& row : formula.rows) row.node = renamed[row.node];
    return formula;
  }

 private:
  enum class Need : std::uint8_t { no, as_written, flattened };
  static constexpr float kNotAffine = -1;

  void count_readers() {
    readers_[roots_.objective] = 1;
    for (const Row& row : roots_.rows) readers_[row.node] = 1;
    for (Index node = tape_.nodes() - 1; node >= roots_.first_unit(); --node) {
      if (readers_[node] == 0) continue;
      for (const Value& operand : tape_.operands(node)) ++readers_[operand.node];
    }
  }

  void measure_reach() {
    for (Index node = roots_.first_unit(); node < tape_.nodes(); ++node) {
      float reach = tape_.entry(node).kind == Kind::sum ? 0 : kNotAffine;
      for (const Value& operand : tape_.operands(node)) {
        if (reach == kNotAffine) break;
        reach =
            is_affine(operand) ? std::min(reach + reach_[operand.node], most_reach_) : kNotAffine;
      }
      reach_[node] = reach;
    }
  }

  [[nodiscard]] bool is_affine(const Value& value) const {
    return reach_[value.node] != kNotAffine;
  }
  /// The most inputs that an affine value can have.
  [[nodiscard]] double width(const Value& value) const { return reach_[value.node]; }

  /// Of a product or a square.
  [[nodiscard]] std::optional<std::pair<Value, Value>> factors(Index node) const {
    const Tape::Entry& entry = tape_.entry(node);
    if (entry.kind != Kind::product && entry.function != Function::square) return std::nullopt;
    return std::pair(tape_.operands(node).front(), tape_.operands(node).back());
  }

  void plan_expansion(Expansion expansion) {
    const double inputs = roots_.first_unit();
    double narrow = 0;
    double wide = 0;
    double wide_widths = 0;
    for (Index node = roots_.first_unit(); node < tape_.nodes(); ++node) {
      const auto pair = readers_[node] > 0 ? factors(node) : std::nullopt;
      if (!pair || !is_affine(pair->first) || !is_affine(pair->second)) continue;
      const bool is_narrow = std::min(width(pair->first), width(pair->second)) == 1;
      (is_narrow ? narrow : wide) += width(pair->first) * width(pair->second);
      wide_widths += is_narrow ? 0 : width(pair->first) + width(pair->second);
    }
    const double most =
        std::min(std::max(tuning::kMostExpandedTerms, 2 * tape_.size()), tape_.room());
    expands_narrow_ = narrow <= most;
    const bool fits_table = inputs * inputs <= 2 * most;
    const bool pays =
        expansion == Expansion::always || wide_widths >= tuning::kDenseOverlap * inputs;
    expands_wide_ = pays && narrow + wide <= most;
    // A table takes many more products, since those that meet in it need no room.
    tables_wide_ = pays && fits_table && wide <= tuning::kMostTableWork;
    uses_table_ = fits_table &&
                  (expands_narrow_ ? narrow : 0) + (tables_wide_ ? wide : 0) > inputs * inputs / 4;

    double row_terms = 0;
    for (const Row& row : roots_.rows) {
      const Value& value = tape_.operands(row.node).front();
      row_terms += is_affine(value) ? width(value) : 0;
    }
    for (const Row& row : roots_.rows) {
      const bool flattens = row_terms <= most && is_affine(tape_.operands(row.node).front());
      needed_[row.node] = flattens ? Need::flattened : Need::as_written;
    }
    needed_[roots_.objective] = Need::flattened;
  }

  [[nodiscard]] bool expands(const std::pair<Value, Value>& pair, Index within) const {
    if (!is_affine(pair.first) || !is_affine(pair.second)) return false;
    const auto [narrower, wider] = std::minmax({width(pair.first), width(pair.second)});
    if (narrower == 1) return wider == 1 || expands_narrow_;
    return expands_wide_ || (within == roots_.objective && uses_table_ && tables_wide_);
  }

  /// Appends the node's terms, and returns its constant.
  double write_terms(Index node, std::vector<Term>& out) {
    const Tape::Entry& entry = tape_.entry(node);
    if (entry.function == Function::maximum) {
      for (const Value& rival : tape_.operands(node)) out.push_back({rival.node, kOne, 1});
      return entry.parameter;
    }
    if (node == roots_.objective && uses_table_) sum_.use_table();
    if (entry.kind == Kind::function) {
      include(tape_.operands(node).front(), 1, node);
    } else {
      open(node, 1, node);
    }
    while (!agenda_.empty()) {
      const auto [next, factor] = agenda_.take();
      open(next, factor, node);
    }
    return sum_.take(out);
  }

  /// Whether an entry is merged into the unit `within`, or stays a unit that it reads.
  [[nodiscard]] bool merges(Index node, Index within) const {
    if (roots_.is_input(node)) return false;
    const bool is_free = readers_[node] == 1 || needed_[within] == Need::flattened;
    const auto pair = factors(node);
    if (!pair) return tape_.entry(node).kind == Kind::sum && is_free;
    return is_free && (tape_.entry(node).kind == Kind::product || expands(*pair, within));
  }

  void include(const Value& value, double factor, Index within) {
    sum_.add(factor * value.offset);
    if (value.is_constant()) return;
    if (merges(value.node, within)) {
      agenda_.put(value.node, factor * value.scale, readers_[value.node] > 1);
    } else {
      sum_.add(value.node, factor * value.scale);
    }
  }

  void open(Index node, double factor, Index within) {
    if (factor == 0) return;
    const auto pair = factors(node);
    if (!pair) {
      for (const Value& operand : tape_.operands(node)) include(operand, factor, within);
      return;
    }
    const bool flat = expands(*pair, within);
    const double left_offset = flatten(pair->first, flat, left_);
    const double right_offset = flatten(pair->second, flat, right_);
    if (flat) {
      sum_.add(left_, right_, factor);
    } else {
      sum_.add(left_[0].first, right_[0].first, factor * left_[0].weight * right_[0].weight);
    }
    for (const Term& term : left_) sum_.add(term.first, factor * term.weight * right_offset);
    for (const Term& term : right_) sum_.add(term.first, factor * term.weight * left_offset);
    sum_.add(factor * left_offset * right_offset);
  }

  /// The value's terms, in inputs alone if `flat`. Returns its constant.
  double flatten(const Value& value, bool flat, std::vector<Term>& out) {
    out.clear();
    if (!flat || roots_.is_input(value.node)) {
      out.push_back({value.node, kOne, value.scale});
      return value.offset;
    }
    flat_agenda_.put(value.node, value.scale, /*is_shared=*/false);
    while (!flat_agenda_.empty()) {
      const auto [node, factor] = flat_agenda_.take();
      for (const Value& operand : tape_.operands(node)) {
        if (roots_.is_input(operand.node)) {
          flat_sum_.add(operand.node, factor * operand.scale);
        } else {
          flat_agenda_.put(operand.node, factor * operand.scale, readers_[operand.node] > 1);
        }
      }
    }
    flat_sum_.take(out);
    return value.offset;
  }

  const Tape& tape_;
  const Formula& roots_;
  float most_reach_ = static_cast<float>(roots_.first_unit());
  std::vector<std::int32_t> readers_;
  std::vector<float> reach_;  // for an affine node, no fewer than the inputs below it
  std::vector<Need> needed_;
  Agenda agenda_;
  Agenda flat_agenda_;
  Polynomial sum_;
  Polynomial flat_sum_;
  std::vector<Term> left_;
  std::vector<Term> right_;
  bool expands_narrow_ = false;  // products of an input and a sum
  bool expands_wide_ = false;    // products of two sums
  bool tables_wide_ = false;     // those of the objective, in a table
  bool uses_table_ = false;
};

}  // namespace

Formula lower(const Tape& tape, Expansion expansion) { return Lowering(tape, expansion).run(); }

}  // namespace pqqa::compiled
