#include "pqqa/core/formula/space.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "pqqa/core/formula/bounds.hpp"
#include "pqqa/core/formula/split_rows.hpp"

namespace pqqa::compiled {
namespace {

/// Whether the row says that exactly one of its terms' bits is set.
bool wants_exactly_one(const Formula& formula, const Row& row) {
  const Unit& unit = formula.unit(row.node);
  const auto counts_a_bit = [&](const Term& term) {
    return formula.is_bit(term.first) && term.weight == -unit.constant;
  };
  return row.is_equality && row.weight == 0 && unit.is_affine() && unit.end > unit.begin &&
         std::abs(unit.constant) > row.tolerance &&
         std::ranges::all_of(formula.terms_of(unit), counts_a_bit);
}

class DialMaker {
 public:
  explicit DialMaker(Space& space) : space_(space), formula_(space.formula) {
    space.dial_of.assign(formula_.first_unit(), -1);
    space.position_of.assign(formula_.first_unit(), 0);
  }

  void run() {
    std::vector<Row> rows;
    std::int32_t constraint = -1;
    for (const Row& row : formula_.rows) {
      if (!add_row_as_choice(row, std::exchange(constraint, row.constraint) != row.constraint)) {
        rows.push_back(row);
      }
    }
    formula_.rows = std::move(rows);
    for (const Block& block : formula_.domain.blocks()) add_block(block);
    keep_permutations();
  }

 private:
  void add(Dial::Kind kind, const std::vector<Index>& inputs, bool starts_family) {
    const auto dial = static_cast<std::int32_t>(space_.dials.size());
    const auto size = static_cast<std::int32_t>(inputs.size());
    if (starts_family || dial == 0 || space_.dials.back().size != size) {
      space_.families.push_back({dial, 0});
    }
    ++space_.families.back().size;
    space_.dials.push_back({kind, static_cast<std::int32_t>(space_.members.size()), size,
                            static_cast<std::int32_t>(space_.families.size() - 1)});
    for (std::int32_t position = 0; position < size; ++position) {
      space_.members.push_back(inputs[position]);
      space_.dial_of[inputs[position]] = dial;
      space_.position_of[inputs[position]] = position;
    }
  }

  bool add_row_as_choice(const Row& row, bool starts_family) {
    if (!wants_exactly_one(formula_, row)) return false;
    std::vector<Index> inputs;
    for (const Term& term : formula_.terms_of(formula_.unit(row.node))) {
      const bool is_taken = space_.dial_of[term.first] >= 0;
      if (is_taken || formula_.inputs[term.first].kind != Input::Kind::two_valued) return false;
      inputs.push_back(term.first);
    }
    const auto is_set = [&](Index input) { return space_.ranges[input].low == 1; };
    if (std::ranges::any_of(inputs, is_set)) return false;
    add(Dial::Kind::choice, inputs, starts_family);
    return true;
  }

  void add_block(const Block& block) {
    const auto first = static_cast<Index>(1 + block.first_cell);
    const bool is_permutation = block.kind == Block::Kind::permutation;
    const bool by_columns = is_permutation && couples_fewer_columns(block);
    const Dial::Kind kind = block.has_planes()      ? Dial::Kind::choice
                            : block.is_continuous() ? Dial::Kind::number
                                                    : Dial::Kind::flip;
    std::vector<Index> inputs(block.planes());
    bool starts_family = true;
    for (Node i = 0; i < block.variables; ++i) {
      for (int k = 0; k < block.planes(); ++k) {
        inputs[k] = first + (by_columns ? k * block.planes() + i : i * block.planes() + k);
      }
      if (space_.dial_of[inputs[0]] < 0) add(kind, inputs, std::exchange(starts_family, false));
    }
    if (is_permutation) space_.families.back().is_permutation = true;
  }

  /// A tour may be written as x[stop, city] or as x[city, stop]. Only stops have few neighbours.
  [[nodiscard]] bool couples_fewer_columns(const Block& block) const {
    const std::int64_t size = block.values;
    std::vector<bool> row_pairs(block.cells());
    std::vector<bool> column_pairs(block.cells());
    for (const Term& term : formula_.terms) {
      const std::int64_t first = term.first - 1 - block.first_cell;
      const std::int64_t second = term.second - 1 - block.first_cell;
      if (std::min(first, second) < 0 || std::max(first, second) >= block.cells()) continue;
      row_pairs[first / size * size + second / size] = true;
      column_pairs[first % size * size + second % size] = true;
    }
    const auto count = [](const std::vector<bool>& pairs) {
      return std::count(pairs.begin(), pairs.end(), true);
    };
    return 4 * count(column_pairs) < count(row_pairs);
  }

  /// The family of which the row wants each position taken once, or -1.
  [[nodiscard]] std::int32_t family_of_column(const Row& row) const {
    if (!wants_exactly_one(formula_, row)) return -1;
    const std::span<const Term> terms = formula_.terms_of(formula_.unit(row.node));
    const Dial& dial = space_.dials[space_.dial_of[terms[0].first]];
    const auto in_column = [&](const Term& term) {
      return space_.dials[space_.dial_of[term.first]].family == dial.family &&
             space_.position_of[term.first] == space_.position_of[terms[0].first] &&
             space_.is_free(term.first);
    };
    const bool is_square = dial.kind == Dial::Kind::choice && std::ssize(terms) == dial.size &&
                           space_.families[dial.family].size == dial.size;
    return is_square && std::ranges::all_of(terms, in_column) ? dial.family : -1;
  }

  /// Finds the permutations that rows spell out, and gives each permutation rows of its own.
  void keep_permutations() {
    std::vector<std::vector<bool>> columns(space_.families.size());
    for (const Row& row : formula_.rows) {
      const std::int32_t family = family_of_column(row);
      if (family < 0) continue;
      columns[family].resize(space_.families[family].size);
      columns[family][space_.position_of[formula_.terms[formula_.unit(row.node).begin].first]] =
          true;
    }
    for (std::size_t family = 0; family < columns.size(); ++family) {
      const auto covered = std::count(columns[family].begin(), columns[family].end(), true);
      if (covered == space_.families[family].size) space_.families[family].is_permutation = true;
    }
    std::erase_if(formula_.rows, [&](const Row& row) {
      const std::int32_t family = family_of_column(row);
      return family >= 0 && space_.families[family].is_permutation;
    });

    space_.searched_rows = formula_.rows.size();
    for (const Family& family : space_.families) {
      for (std::int32_t position = 0; family.is_permutation && position < family.size; ++position) {
        std::vector<Term> terms;
        for (const Dial& dial : std::span(space_.dials).subspan(family.first, family.size)) {
          terms.push_back({space_.members[dial.first + position], kOne, 1});
        }
        formula_.rows.push_back({.node = formula_.add_unit(-1, terms), .is_equality = true});
      }
    }
  }

  Space& space_;
  Formula& formula_;
};

/// Moves need finite ranges. Returns whether any was not.
bool limit_ranges(Formula& formula) {
  constexpr double kLeastReach = 100;
  double reach = kLeastReach;
  for (const Row& row : formula.rows)
    reach = std::max(reach, 2 * std::abs(formula.unit(row.node).constant));
  bool was_infinite = false;
  for (Input& input : formula.inputs) {
    was_infinite = was_infinite || std::isinf(input.high - input.low);
    const double origin = std::clamp(0.0, input.low, input.high);
    if (std::isinf(input.low)) input.low = origin - std::ceil(reach);
    if (std::isinf(input.high)) input.high = origin + std::ceil(reach);
  }
  return was_infinite;
}

/// The largest values choose first.
void round_permutation(const Space& space, const Family& family, std::span<const double> values,
                       Setting& setting) {
  const auto first = space.members.begin() + space.dials[family.first].first;
  std::vector<Index> inputs(first, first + std::int64_t{family.size} * family.size);
  const auto small = std::stable_partition(inputs.begin(), inputs.end(),
                                           [&](Index input) { return values[input] > 0; });
  std::stable_sort(inputs.begin(), small, [&](Index a, Index b) { return values[a] > values[b]; });
  std::vector<bool> taken(family.size);
  std::fill_n(setting.begin() + family.first, family.size, -1);
  for (const Index input : inputs) {
    if (setting[space.dial_of[input]] >= 0 || taken[space.position_of[input]]) continue;
    setting[space.dial_of[input]] = space.position_of[input];
    taken[space.position_of[input]] = true;
  }
}

}  // namespace

Space::Space(Formula stated) : formula(std::move(stated)) {
  const bool was_limited = limit_ranges(formula);
  split_rows(formula);
  Bounds bounds(formula);
  bounds.propagate();
  bound = was_limited ? -std::numeric_limits<double>::infinity() : bounds[formula.objective].low;
  for (Index input = 0; input < formula.first_unit(); ++input) ranges.push_back(bounds[input]);
  std::erase_if(formula.rows, [&](const Row& row) { return bounds.always_holds(row); });
  DialMaker(*this).run();
  formula.prune();
}

bool Space::has_reals() const {
  return std::ranges::any_of(members, [&](Index input) { return is_real(input); });
}

std::vector<double> Space::inputs_at(const Setting& setting) const {
  std::vector<double> values(formula.nodes());
  values[kOne] = 1;
  for (std::size_t dial = 0; dial < dials.size(); ++dial) {
    const bool is_choice = dials[dial].kind == Dial::Kind::choice;
    values[inputs_of(dials[dial])[is_choice ? static_cast<int>(setting[dial]) : 0]] =
        is_choice ? 1 : setting[dial];
  }
  return values;
}

Setting Space::rounded(std::span<const double> values) const {
  Setting setting;
  for (const Dial& dial : dials) {
    const std::span<const Index> inputs = inputs_of(dial);
    const auto [low, high] = ranges[inputs[0]];
    if (dial.kind == Dial::Kind::choice) {
      const auto merit = [&](Index input) { return std::pair(ranges[input].high, values[input]); };
      setting.push_back(position_of[*std::ranges::max_element(inputs, {}, merit)]);
    } else if (dial.kind == Dial::Kind::flip) {
      setting.push_back(values[inputs[0]] > (low + high) / 2 ? high : low);
    } else {
      setting.push_back(std::clamp(formula.snapped(inputs[0], values[inputs[0]]), low, high));
    }
  }
  for (const Family& family : families) {
    if (family.is_permutation) round_permutation(*this, family, values, setting);
  }
  return setting;
}

}  // namespace pqqa::compiled
