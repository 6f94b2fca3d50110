#include "pqqa/core/formula/split_rows.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "pqqa/core/formula/bounds.hpp"

namespace pqqa::compiled {
namespace {

class Splitter {
 public:
  explicit Splitter(Formula& formula) : formula_(formula), bounds_(formula) {}

  void run() {
    open_ = std::exchange(formula_.rows, {});
    for (std::size_t next = 0; next < open_.size(); ++next) {
      const Row row = open_[next];
      if (row.weight > 0 || !split(row)) formula_.rows.push_back(row);
    }
    formula_.prune();
  }

 private:
  void add(Row like, double constant, std::span<const Term> terms, bool is_equality = false) {
    like.node = formula_.add_unit(constant, terms);
    like.is_equality = is_equality;
    open_.push_back(like);
  }

  /// The row factor × (what the node's function is applied to) + constant.
  void add_argument(const Row& like, Index node, double factor, double constant,
                    bool is_equality = false) {
    const Unit& unit = formula_.unit(node);
    std::vector<Term> terms;
    for (const Term& term : formula_.terms_of(unit)) {
      terms.push_back({term.first, term.second, factor * term.weight});
    }
    add(like, factor * unit.constant + constant, terms, is_equality);
  }

  bool split(const Row& row) {
    const Unit unit = formula_.unit(row.node);
    const std::span<const Term> terms = formula_.terms_of(unit);
    const auto never_negative = [&](const Term& term) { return bounds_.of_term(term).low >= 0; };
    const bool all_zero = unit.constant == 0 && std::ranges::all_of(terms, never_negative);
    if (terms.size() == 1 && terms[0].weight > 0 && (all_zero || !row.is_equality)) {
      return split_term(row, terms[0], unit.constant);
    }
    if (!all_zero || terms.size() < 2 || formula_.is_linear(unit)) return false;
    for (const Term& term : std::vector(terms.begin(), terms.end())) add(row, 0, std::array{term});
    return true;
  }

  bool split_term(const Row& row, Term term, double constant) {
    if (formula_.is_bit(term.first) && formula_.is_bit(term.second)) {
      if (constant > 0 || term.weight + constant <= row.tolerance || row.tolerance >= 1)
        return false;
      add(row, -1, std::array{Term{term.first, kOne, 1}, Term{term.second, kOne, 1}});
      return true;
    }
    if (term.second != kOne || formula_.is_input(term.first)) return false;
    const Unit inner = formula_.unit(term.first);
    if (inner.function == Function::maximum) {
      if (term.weight * inner.constant + constant > 0) return false;
      for (std::int64_t at = inner.begin; at < inner.end; ++at) {
        add(row, constant, std::array{Term{formula_.terms[at].first, kOne, term.weight}});
      }
    } else if (inner.function == Function::identity ||
               (inner.function == Function::relu && constant <= 0)) {
      add_argument(row, term.first, term.weight, constant);
    } else if (inner.function == Function::abs && constant < 0) {
      for (const double sign : {1, -1}) add_argument(row, term.first, sign * term.weight, constant);
    } else if ((inner.function == Function::abs || inner.function == Function::square) &&
               constant == 0) {
      add_argument(row, term.first, term.weight, 0, /*is_equality=*/true);
    } else {
      return false;
    }
    return true;
  }

  Formula& formula_;
  Bounds bounds_;  // of the units that were there at first, which are all that terms read
  std::vector<Row> open_;
};

}  // namespace

void split_rows(Formula& formula) { Splitter(formula).run(); }

}  // namespace pqqa::compiled
