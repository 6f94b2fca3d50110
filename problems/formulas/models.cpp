// The formulas of the problems that are not on graphs. They are what recording their tensor
// expressions would give, but in doubles and without LibTorch. A subclass may have changed those
// expressions, and is recorded.

#include <typeinfo>

#include "pqqa/core/formula/tape.hpp"
#include "pqqa/problems/knapsack.hpp"
#include "pqqa/problems/maxsat.hpp"
#include "pqqa/problems/qap.hpp"
#include "pqqa/problems/tsp.hpp"

namespace pqqa {
namespace {

using compiled::Tape;
using compiled::Value;

/// Σ term(i) for i below `count`.
template <typename Term>
Value sum_of(Tape& tape, std::int64_t count, const Term& term) {
  std::vector<Value> terms;
  for (std::int64_t i = 0; i < count; ++i) terms.push_back(term(i));
  return tape.sum(terms);
}

/// Row by row, the distance from each value of a permutation to the one that the row has.
std::vector<Value> distances_to_rows(Tape& tape, const SquareMatrix& distance) {
  const std::int64_t size = distance.size;
  tape.require_room(2 * std::pow(static_cast<double>(size), 3));
  std::vector<Value> values;
  for (std::int64_t cell = 0; cell < size * size; ++cell) {
    values.push_back(sum_of(tape, size, [&](std::int64_t to) {
      return Tape::input(cell / size * size + to).times(distance(cell % size, to));
    }));
  }
  return values;
}

}  // namespace

bool Knapsack::write_formula(Tape& tape) const {
  if (typeid(*this) != typeid(Knapsack)) return false;
  const std::int64_t items = std::ssize(table_.profits);
  const auto total = [&](const double* amounts) {
    return sum_of(tape, items,
                  [&](std::int64_t item) { return Tape::input(item).times(amounts[item]); });
  };
  tape.minimise(total(table_.profits.data()).times(-1));
  std::vector<Value> overloads;
  for (const double capacity : table_.capacities) {
    overloads.push_back(
        total(table_.weights.data() + std::ssize(overloads) * items).plus(-capacity));
  }
  tape.require("capacities", overloads, {});
  return true;
}

bool MaxSat::write_formula(Tape& tape) const {
  if (typeid(*this) != typeid(MaxSat)) return false;
  std::vector<Value> costs;
  std::vector<Value> shortfalls;
  for (const Clause& clause : formula_.clauses) {
    const Value shortfall =
        sum_of(tape, std::ssize(clause.literals), [&](std::int64_t i) {
          const Value variable = Tape::input(std::abs(clause.literals[i]) - 1);
          return clause.literals[i] > 0 ? variable.times(-1) : variable.plus(-1);
        }).plus(1);
    if (clause.hard) {
      shortfalls.push_back(shortfall);
    } else {
      costs.push_back(tape.apply(compiled::Function::relu, shortfall).times(clause.weight));
    }
  }
  tape.minimise(tape.sum(costs));
  tape.require("hard clauses", shortfalls, {});
  return true;
}

bool TravellingSalesman::write_formula(Tape& tape) const {
  if (typeid(*this) != typeid(TravellingSalesman)) return false;
  const std::vector<Value> legs = distances_to_rows(tape, distances());
  const std::int64_t cells = std::ssize(legs);
  tape.minimise(sum_of(tape, cells, [&](std::int64_t cell) {
    return tape.multiply(Tape::input((cell + cells - cities_.count) % cells), legs[cell]);
  }));
  return true;
}

bool QuadraticAssignment::write_formula(Tape& tape) const {
  if (typeid(*this) != typeid(QuadraticAssignment)) return false;
  const std::int64_t size = matrices_.size;
  const std::vector<Value> reach = distances_to_rows(tape, distances());
  tape.minimise(sum_of(tape, size * size, [&](std::int64_t cell) {
    return tape.multiply(
        Tape::input(cell), sum_of(tape, size, [&](std::int64_t other) {
          return reach[other * size + cell % size].times(flows()(cell / size, other));
        }));
  }));
  return true;
}

}  // namespace pqqa
