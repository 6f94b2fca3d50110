#include "pqqa/core/formula/network.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <unordered_map>

#include "pqqa/optim/random.hpp"

namespace pqqa::compiled {
namespace {

/// Turns the dense blocks of a permutation's products into tables, and shares the tables that are
/// multiples of each other. A tour then has a single one.
class TableMaker {
 public:
  TableMaker(const Space& space, std::vector<std::vector<double>>& tables)
      : space_(space), formula_(space.formula), tables_(tables), tabled_(formula_.terms.size()) {
    if (std::ranges::none_of(space.families, &Family::is_permutation)) return;
    for (Index node = formula_.first_unit(); node < formula_.nodes(); ++node) add_unit(node);
  }

  [[nodiscard]] bool has(const Term& term) const { return tabled_[&term - formula_.terms.data()]; }
  [[nodiscard]] const std::vector<std::pair<std::int32_t, Link>>& links() const { return links_; }

 private:
  void add_unit(Index node) {
    constexpr std::int64_t kSparsest = 8;
    std::map<std::pair<std::int32_t, std::int32_t>, std::vector<const Term*>> by_pair;
    auto latest = by_pair.end();
    for (const Term& term : formula_.product_terms(formula_.unit(node))) {
      if (!formula_.is_input(term.first) || !formula_.is_input(term.second)) continue;
      const std::pair<std::int32_t, std::int32_t> pair =
          std::minmax(space_.dial_of[term.first], space_.dial_of[term.second]);
      const bool fits = pair.first != pair.second && space_.in_permutation(pair.first) &&
                        space_.dials[pair.first].family == space_.dials[pair.second].family;
      if (!fits) continue;
      if (latest == by_pair.end() || latest->first != pair)
        latest = by_pair.try_emplace(pair).first;
      latest->second.push_back(&term);
    }
    for (const auto& [pair, terms] : by_pair) {
      const std::int32_t size = space_.dials[pair.first].size;
      if (kSparsest * std::ssize(terms) < std::int64_t{size} * size) continue;
      std::vector<double> table(static_cast<std::size_t>(size) * size);
      for (const Term* term : terms) {
        const bool in_order = space_.dial_of[term->first] == pair.first;
        const std::int32_t row = space_.position_of[in_order ? term->first : term->second];
        const std::int32_t column = space_.position_of[in_order ? term->second : term->first];
        if (row != column) table[row * size + column] += term->weight;
        tabled_[term - formula_.terms.data()] = true;
      }
      const auto [shared, scale] = share(std::move(table));
      links_.push_back({pair.first, {pair.second, node, size, 1, shared, scale}});
      links_.push_back({pair.second, {pair.first, node, 1, size, shared, scale}});
    }
  }

  std::pair<const double*, double> share(std::vector<double> table) {
    constexpr double kRoundingError = 1e-14;
    const auto pivot = std::ranges::max_element(table, {}, [](double x) { return std::abs(x); });
    std::uint64_t hash = table.size();
    for (const double entry : table) {
      hash = hash * kGoldenRatio +
             std::bit_cast<std::uint32_t>(static_cast<float>(entry / *pivot) + 0.F);
    }
    if (const auto known = by_hash_.find(hash); known != by_hash_.end()) {
      const std::vector<double>& other = tables_[known->second];
      const double scale = other.size() == table.size() ? *pivot / other[pivot - table.begin()] : 0;
      const auto agrees = [&](double own, double theirs) {
        return std::abs(own - scale * theirs) <= kRoundingError * std::abs(own);
      };
      if (std::ranges::equal(table, other, agrees)) return {other.data(), scale};
    }
    by_hash_.emplace(hash, tables_.size());
    return {tables_.emplace_back(std::move(table)).data(), 1};
  }

  const Space& space_;
  const Formula& formula_;
  std::vector<std::vector<double>>& tables_;
  std::unordered_map<std::uint64_t, std::size_t> by_hash_;
  std::vector<bool> tabled_;
  std::vector<std::pair<std::int32_t, Link>> links_;
};

bool is_coupling(const Formula& formula, Index target, const Term& term) {
  return target == formula.objective && term.first != term.second && formula.is_input(term.first) &&
         formula.is_input(term.second);
}

std::vector<std::int32_t> find_levels(const Formula& formula) {
  std::vector<std::int32_t> levels(formula.nodes());
  std::vector<bool> is_read(formula.nodes());
  for (Index node = formula.first_unit(); node < formula.nodes(); ++node) {
    for (const Term& term : formula.terms_of(formula.unit(node))) {
      levels[node] = std::max({levels[node], levels[term.first], levels[term.second]});
      if (node != formula.objective || term.second != kOne) {
        is_read[term.first] = is_read[term.second] = true;
      }
    }
    ++levels[node];
  }
  for (Index node = formula.first_unit(); node < formula.nodes(); ++node) {
    if (!is_read[node] && formula.unit(node).function != Function::maximum) levels[node] = 0;
  }
  return levels;
}

Lists<Edge> list_couplings(const Formula& formula, const TableMaker& tables) {
  constexpr std::size_t kSparsestFullRow = 3;
  const std::size_t inputs = formula.inputs.size();
  // Terms are in order, so each list is too.
  const Lists<Edge> sparse(inputs, [&](const auto& put) {
    for (const Term& term : formula.product_terms(formula.unit(formula.objective))) {
      if (tables.has(term) || !is_coupling(formula, formula.objective, term)) continue;
      put(term.first, {formula.objective, term.second, term.weight});
      put(term.second, {formula.objective, term.first, term.weight});
    }
  });
  return {inputs, [&](const auto& put) {
            for (std::size_t input = 0; input < inputs; ++input) {
              const bool is_full = kSparsestFullRow * sparse[input].size() >= inputs;
              Index next = 0;
              const auto fill_to = [&](Index end) {
                for (; is_full && next < end; ++next) put(input, {formula.objective, next, 0});
                ++next;
              };
              for (const Edge& edge : sparse[input]) {
                fill_to(edge.other);
                put(input, edge);
              }
              fill_to(formula.first_unit());
            }
          }};
}

}  // namespace

Network::Network(const Space& searched)
    : space(searched), costs(space.formula.nodes()), levels(find_levels(space.formula)) {
  const Formula& formula = space.formula;
  const TableMaker tables(space, tables_);
  std::vector<bool> is_kept(formula.nodes());
  for (const Row& row : std::span(formula.rows).subspan(space.searched_rows))
    is_kept[row.node] = true;

  const auto for_each_unit = [&](bool maxima, const auto& visit) {
    for (Index node = formula.first_unit(); node < formula.nodes(); ++node) {
      const Unit& unit = formula.unit(node);
      if (is_kept[node] || (unit.function == Function::maximum) != maxima) continue;
      const bool is_objective = node == formula.objective;
      for (const Term& term : is_objective ? formula.product_terms(unit) : formula.terms_of(unit)) {
        if (!tables.has(term) && !is_coupling(formula, node, term)) visit(node, term);
      }
    }
  };
  const auto edges = [&](bool sinks) {
    return Lists<Edge>(formula.nodes(), [&](const auto& put) {
      for_each_unit(/*maxima=*/false, [&](Index node, const Term& term) {
        if ((levels[node] == 0) != sinks) return;
        put(term.first, {node, term.second, term.weight});
        if (term.second != kOne) put(term.second, {node, term.first, term.weight});
      });
    });
  };
  to_sinks = edges(/*sinks=*/true);
  to_inner = edges(/*sinks=*/false);
  to_maxima = Lists<Index>(formula.nodes(), [&](const auto& put) {
    for_each_unit(/*maxima=*/true, [&](Index node, const Term& term) { put(term.first, node); });
  });
  couplings = list_couplings(formula, tables);
  links = Lists<Link>(space.dials.size(), [&](const auto& put) {
    for (const auto& [dial, link] : tables.links()) put(dial, link);
  });

  costs[formula.objective] = 1;
  for (const Term& term : formula.linear_terms(formula.unit(formula.objective))) {
    costs[term.first] = term.weight;
    if (formula.is_peak(term)) peaks.push_back(term.first);
  }
}

double Network::coupling(Index first, Index second) const {
  const std::span<const Edge> row = couplings[first];
  if (row.size() == space.formula.inputs.size()) return row[second].weight;
  const auto found = std::ranges::lower_bound(row, second, {}, &Edge::other);
  return found != row.end() && found->other == second ? found->weight : 0;
}

}  // namespace pqqa::compiled
