#include "pqqa/core/formula/quadratic_form.hpp"

#include <algorithm>
#include <numeric>

#include "pqqa/core/formula/split_rows.hpp"

namespace pqqa::compiled {
namespace {

struct Pair {
  Node first;
  Node second;
  double weight;
};

/// The pairs are in order, each once, and with the lower variable first.
void set_pattern(Structure& structure, Node variables, const std::vector<Pair>& pairs) {
  Adjacency pattern{std::vector<std::int64_t>(variables + 2), std::vector<Node>(2 * pairs.size())};
  for (const Pair& pair : pairs) {
    ++pattern.offsets[pair.first + 2];
    ++pattern.offsets[pair.second + 2];
  }
  std::partial_sum(pattern.offsets.begin(), pattern.offsets.end(), pattern.offsets.begin());
  const bool is_uniform =
      std::ranges::all_of(pairs, [&](const Pair& pair) { return pair.weight == pairs[0].weight; });
  if (is_uniform && !pairs.empty()) structure.coupling = pairs[0].weight;
  structure.weights.resize(is_uniform ? 0 : pattern.targets.size());
  for (const Pair& pair : pairs) {
    for (const auto& [from, to] : {std::pair{pair.first, pair.second}, {pair.second, pair.first}}) {
      const std::int64_t arc = pattern.offsets[from + 1]++;
      pattern.targets[arc] = to;
      if (!is_uniform) structure.weights[arc] = pair.weight;
    }
  }
  pattern.offsets.pop_back();
  structure.pattern = std::make_shared<const Adjacency>(std::move(pattern));
}

/// A structure couples equal categories only, and all of them alike.
std::optional<std::vector<Pair>> coupled_pairs(const Formula& formula, double stretch) {
  const int planes = formula.domain.planes();
  const std::span<const Term> products = formula.product_terms(formula.unit(formula.objective));
  const auto pair_of = [&](const Term& term) {
    return Pair{(term.first - 1) / planes, (term.second - 1) / planes,
                stretch * stretch * term.weight};
  };
  std::vector<Pair> pairs;
  for (const Term& term : products) {
    if ((term.first - 1) % planes != (term.second - 1) % planes) return std::nullopt;
    if ((term.first - 1) % planes == 0) pairs.push_back(pair_of(term));
  }
  if (pairs.size() * planes != products.size()) return std::nullopt;
  const auto key = [](const Pair& pair) { return std::pair(pair.first, pair.second); };
  for (const Term& term : planes > 1 ? products : std::span<const Term>()) {
    const Pair own = pair_of(term);
    const auto found = std::ranges::lower_bound(pairs, key(own), {}, key);
    if (found == pairs.end() || key(*found) != key(own) || found->weight != own.weight)
      return std::nullopt;
  }
  return pairs;
}

std::optional<Pair> forbidden_pair(const Formula& formula, const Row& row) {
  const Unit& unit = formula.unit(row.node);
  const std::span<const Term> terms = formula.terms_of(unit);
  if (row.weight > 0 || !formula.is_linear(unit) || terms.size() != 2) return std::nullopt;
  const auto breaks = [&](int first, int second) {
    return row.excess(unit.constant + first * terms[0].weight + second * terms[1].weight) > 0;
  };
  if (breaks(0, 0) || breaks(0, 1) || breaks(1, 0) || !breaks(1, 1)) return std::nullopt;
  return Pair{terms[0].first - 1, terms[1].first - 1, 1};
}

}  // namespace

bool may_be_quadratic(const Formula& formula) {
  return formula.rows.empty() && formula.domain.is_plain() &&
         std::ranges::all_of(formula.units,
                             [](const Unit& unit) { return unit.function <= Function::square; });
}

std::optional<Structure> as_structure(const Formula& formula) {
  const Domain& domain = formula.domain;
  const Unit& objective = formula.unit(formula.objective);
  const auto in_inputs = [&](const Term& term) {
    return formula.is_input(term.first) && formula.is_input(term.second);
  };
  if (!domain.is_plain() || !std::ranges::all_of(formula.terms_of(objective), in_inputs))
    return std::nullopt;
  // An input is low + stretch × cell.
  const double low = formula.inputs.back().low;
  const double stretch = formula.inputs.back().high - low;
  const std::optional<std::vector<Pair>> pairs = coupled_pairs(formula, stretch);
  if (!pairs) return std::nullopt;

  Structure structure{.linear = std::vector<double>(domain.cells()),
                      .constant = objective.constant};
  set_pattern(structure, domain.variables(), *pairs);
  const auto linear = [&](Index input) -> double& {
    return structure.linear[(input - 1) % domain.planes() * std::int64_t{domain.variables()} +
                            (input - 1) / domain.planes()];
  };
  for (const Term& term : formula.terms_of(objective)) {
    const double other_low = term.second == kOne ? 1 : low;
    structure.constant += term.weight * low * other_low;
    linear(term.first) += term.weight * stretch * other_low;
    if (term.second != kOne) linear(term.second) += term.weight * stretch * low;
  }
  std::vector<double> tilts = structure.linear;
  for (const Pair& pair : *pairs) {
    tilts[pair.first] += pair.weight / 2;
    tilts[pair.second] += pair.weight / 2;
  }
  structure.mirrored = domain.is_binary() && std::ranges::count(tilts, 0) == std::ssize(tilts);
  return structure;
}

std::optional<Packing> as_packing(const Formula& formula) {
  if (!formula.domain.is_plain() || !formula.domain.has(Block::Kind::binary)) return std::nullopt;
  const auto is_long = [&](const Row& row) {
    const Unit& unit = formula.unit(row.node);
    return unit.end - unit.begin > 2 && formula.is_linear(unit);
  };
  if (std::ranges::any_of(formula.rows, is_long)) return std::nullopt;
  std::optional<Structure> structure = as_structure(formula);
  if (!structure) return std::nullopt;
  Packing packing{.constant = structure->constant};
  for (const double term : structure->linear) packing.weights.push_back(-term);

  std::vector<Pair> pairs;
  for (const Term& term : formula.product_terms(formula.unit(formula.objective))) {
    const Pair pair{term.first - 1, term.second - 1, 1};
    const double lighter = std::min(packing.weights[pair.first], packing.weights[pair.second]);
    if (lighter <= 0 || term.weight < lighter) return std::nullopt;
    pairs.push_back(pair);
  }
  Formula split = formula;
  split_rows(split);
  for (const Row& row : split.rows) {
    const std::optional<Pair> pair = forbidden_pair(split, row);
    if (!pair) return std::nullopt;
    pairs.push_back(*pair);
  }
  if (pairs.empty()) return std::nullopt;
  const auto key = [](const Pair& pair) { return std::pair(pair.first, pair.second); };
  std::ranges::sort(pairs, {}, key);
  const auto same = [&](const Pair& one, const Pair& other) { return key(one) == key(other); };
  pairs.erase(std::unique(pairs.begin(), pairs.end(), same), pairs.end());
  Structure conflicts;
  set_pattern(conflicts, formula.domain.variables(), pairs);
  packing.conflicts = conflicts.pattern;
  return packing;
}

std::optional<Packing> as_packing(const Structure& structure) {
  const Adjacency& pattern = *structure.pattern;
  if (structure.crowding != 0 || pattern.arcs() == 0) return std::nullopt;
  Packing packing{.conflicts = structure.pattern, .constant = structure.constant};
  for (Node node = 0; node < pattern.nodes(); ++node) {
    const double weight = packing.weights.emplace_back(-structure.linear_at(0, node));
    for (auto arc = pattern.offsets[node]; arc < pattern.offsets[node + 1]; ++arc) {
      const double lighter = std::min(weight, -structure.linear_at(0, pattern.targets[arc]));
      if (structure.coupling_at(arc) < std::max(lighter, 0.0)) return std::nullopt;
    }
  }
  return packing;
}

}  // namespace pqqa::compiled
