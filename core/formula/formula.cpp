#include "pqqa/core/formula/formula.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/formula/exact_labels.hpp"

namespace pqqa::compiled {

Formula::Formula(const Domain& variables) : domain(variables), inputs{{.variable = -1, .low = 1}} {
  for (const Block& block : domain.blocks()) {
    Input input{.kind = Input::Kind::one_hot};
    if (!block.has_planes()) {
      input = {block.kind == Block::Kind::real      ? Input::Kind::real
               : block.kind == Block::Kind::integer ? Input::Kind::integer
                                                    : Input::Kind::two_valued,
               0, block.low, block.high};
    }
    for (Node i = 0; i < block.variables; ++i) {
      input.variable = block.first_variable + i;
      inputs.insert(inputs.end(), block.planes(), input);
    }
  }
}

bool Formula::is_linear(const Unit& unit) const {
  return unit.is_affine() && std::ranges::all_of(terms_of(unit), [&](const Term& term) {
           return is_input(term.first);
         });
}

double Formula::pass_work() const {
  return static_cast<double>(terms.size()) + 2.0 * nodes() +
         2.0 * static_cast<double>(units.size());
}

Index Formula::add_unit(double constant, std::span<const Term> own, Function function,
                        double parameter) {
  Unit unit{std::ssize(terms), 0, 0, constant, parameter, function};
  const auto is_linear_term = [](const Term& term) { return term.second == kOne; };
  std::ranges::copy_if(own, std::back_inserter(terms), is_linear_term);
  unit.products = std::ssize(terms);
  std::ranges::remove_copy_if(own, std::back_inserter(terms), is_linear_term);
  unit.end = std::ssize(terms);
  units.push_back(unit);
  return nodes() - 1;
}

void Formula::prune() {
  std::vector<std::uint8_t> live(nodes());
  live[objective] = 1;
  for (const Row& row : rows) live[row.node] = 1;
  for (Index node = nodes() - 1; node >= first_unit(); --node) {
    if (live[node] == 0) continue;
    for (const Term& term : terms_of(unit(node))) live[term.first] = live[term.second] = 1;
  }
  std::vector<Index> renamed(nodes());
  std::int64_t kept_terms = 0;
  Index kept = 0;
  for (Index node = 0; node < nodes(); ++node) {
    if (!is_input(node) && live[node] == 0) continue;
    renamed[node] = kept++;
    if (is_input(node)) continue;
    Unit moved = unit(node);
    const std::int64_t shift = moved.begin - kept_terms;
    for (const Term& term : terms_of(moved)) {
      terms[kept_terms++] = {renamed[term.first], renamed[term.second], term.weight};
    }
    for (std::int64_t* place : {&moved.begin, &moved.products, &moved.end}) *place -= shift;
    unit(renamed[node]) = moved;
  }
  units.resize(kept - first_unit());
  terms.resize(kept_terms);
  objective = renamed[objective];
  for (Row& row : rows) row.node = renamed[row.node];
}

std::vector<double> Formula::inputs_at(const Labels& labels) const {
  std::vector<double> values(nodes());
  values[kOne] = 1;
  if (exact_bits) {
    std::ranges::copy(exact_values(labels, *exact_bits), values.begin() + 1);
    return values;
  }
  for (const Block& block : domain.blocks()) {
    double* own = &values[1 + block.first_cell];
    for (Node i = 0; i < block.variables; ++i, own += block.planes()) {
      const std::int32_t label = labels[block.first_variable + i];
      if (block.has_planes()) {
        own[label] = 1;
      } else {
        *own = block.low + label * ((block.high - block.low) / (block.values - 1));
      }
    }
  }
  return values;
}

Labels Formula::labels_of(std::span<const double> values) const {
  if (exact_bits) return exact_labels(values.subspan(1, inputs.size() - 1), *exact_bits);
  Labels labels;
  for (const Block& block : domain.blocks()) {
    const double* own = &values[1 + block.first_cell];
    const double steps = block.high > block.low ? (block.values - 1) / (block.high - block.low) : 0;
    for (Node i = 0; i < block.variables; ++i, own += block.planes()) {
      labels.push_back(static_cast<std::int32_t>(
          block.has_planes() ? std::max_element(own, own + block.values) - own
                             : std::lrint((*own - block.low) * steps)));
    }
  }
  return labels;
}

double Formula::snapped(Index input, double value) const {
  constexpr double kRealSteps = 1 << 24;
  const Input& own = inputs[input];
  if (!(value > own.low)) return own.low;
  if (value >= own.high) return own.high;
  if (exact_bits) return own.kind == Input::Kind::integer ? std::rint(value) : value;
  const double grid = own.kind == Input::Kind::integer ? 1 : (own.high - own.low) / kRealSteps;
  return own.low + std::rint((value - own.low) / grid) * grid;
}

}  // namespace pqqa::compiled
