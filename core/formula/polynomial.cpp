#include "pqqa/core/formula/polynomial.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pqqa::compiled {

void Polynomial::add(Index first, Index second, double weight) {
  if (first > second) std::swap(first, second);
  if (formula_.is_input(second) && formula_.inputs[first].is_switch()) {
    const Input& input = formula_.inputs[first];
    if (first == second) {
      add(first, weight * (input.low + input.high));
      return add(-weight * input.low * input.high);
    }
    if (input.variable == formula_.inputs[second].variable) return;
  }
  products_.push_back({first, second, weight});
}

void Polynomial::add(std::span<const Term> first, std::span<const Term> second, double weight) {
  for (const Term& left : first) {
    const double factor = weight * left.weight;
    if (table_.empty()) {
      for (const Term& right : second) add(left.first, right.first, factor * right.weight);
    } else {
      double* row = &table_[left.first * formula_.inputs.size()];
      for (const Term& right : second) row[right.first] += factor * right.weight;
    }
  }
}

void Polynomial::empty_table() {
  if (table_.empty()) return;
  const std::size_t size = formula_.inputs.size();
  for (Index first = 1; first < formula_.first_unit(); ++first) {
    for (Index second = first; second < formula_.first_unit(); ++second) {
      const double mirrored = first != second ? table_[second * size + first] : 0;
      const double weight = table_[first * size + second] + mirrored;
      if (weight != 0) add(first, second, weight);
    }
  }
  table_ = std::vector<double>();
}

void Polynomial::sort_products() {
  const auto key = [](const Term& term) { return std::pair(term.first, term.second); };
  if (std::ranges::is_sorted(products_, {}, key)) return;
  if (products_.size() < linear_.size() / 8) {
    std::ranges::stable_sort(products_, {}, key);
    return;
  }
  // Two counting sorts keep a long list linear.
  std::vector<Term> sorted(products_.size());
  for (const Index Term::*node : {&Term::second, &Term::first}) {
    std::vector<std::int64_t> next(linear_.size() + 1);
    for (const Term& term : products_) ++next[term.*node + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (const Term& term : products_) sorted[next[term.*node]++] = term;
    products_.swap(sorted);
  }
}

double Polynomial::take(std::vector<Term>& out) {
  empty_table();
  std::ranges::sort(touched_);
  for (const Index node : touched_) {
    if (linear_[node] != 0) out.push_back({node, kOne, std::exchange(linear_[node], 0)});
  }
  touched_.clear();
  sort_products();
  for (auto term = products_.begin(); term != products_.end();) {
    Term merged = *term;
    while (++term != products_.end() && term->first == merged.first &&
           term->second == merged.second) {
      merged.weight += term->weight;
    }
    if (merged.weight != 0) out.push_back(merged);
  }
  products_.clear();
  return std::exchange(constant_, 0);
}

}  // namespace pqqa::compiled
