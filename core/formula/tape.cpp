#include "pqqa/core/formula/tape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "pqqa/core/tuning/compiled.hpp"
#include "pqqa/optim/support/memory.hpp"

namespace pqqa::compiled {
namespace {

double room_for(const Domain& domain) {
  const double room = std::min(tuning::kMostOperands,
                               static_cast<double>(available_memory()) / tuning::kBytesPerOperand);
  if (static_cast<double>(domain.cells()) > room) throw Uncompilable("has too many variables");
  return room;
}

}  // namespace

Tape::Tape(const Domain& domain) : room_(room_for(domain)), roots_(domain) {}

Tape::Tape(Formula inputs) : room_(room_for(inputs.domain)), roots_(std::move(inputs)) {}

void Tape::require_room(double more) const {
  if (size() + more <= room_) return;
  throw Uncompilable(fmt::format("is too large: its formula would pass {:.2g} terms", room_));
}

std::span<const Value> Tape::operands(Index node) const {
  const std::int64_t end = node + 1 < nodes() ? entry(node + 1).begin : std::ssize(operands_);
  return {operands_.data() + entry(node).begin, operands_.data() + end};
}

Value Tape::close(std::int64_t begin, Kind kind, Function function, double parameter) {
  require_room(0);
  entries_.push_back({begin, parameter, kind, function});
  return {nodes() - 1, 1, 0};
}

Index Tape::root(Value value) {
  operands_.push_back(value);
  return close(std::ssize(operands_) - 1, Kind::function).node;
}

Value Tape::sum(std::span<const Value> values) {
  const std::int64_t begin = std::ssize(operands_);
  double offset = 0;
  for (const Value& value : values) {
    offset += value.offset;
    if (!value.is_constant()) operands_.emplace_back(value.node, value.scale, 0);
  }
  if (std::ssize(operands_) > begin + 1) return close(begin, Kind::sum).plus(offset);
  const Value only = std::ssize(operands_) > begin ? operands_.back() : Value();
  operands_.resize(begin);
  return only.plus(offset);
}

Value Tape::add(Value first, Value second) {
  if (first.node != second.node) return sum(std::array{first, second});
  return {first.node, first.scale + second.scale, first.offset + second.offset};
}

template <typename OfNode>
Value Tape::through_ends(Index node, const OfNode& function) const {
  const Input& input = roots_.inputs[node];
  const double slope = (function(input.high) - function(input.low)) / (input.high - input.low);
  return {node, slope, function(input.low) - slope * input.low};
}

Value Tape::multiply(Value first, Value second) {
  if (first.is_constant()) return second.times(first.offset);
  if (second.is_constant()) return first.times(second.offset);
  if (first.node == second.node && is_switch(first.node)) {
    return through_ends(first.node, [&](double x) {
      return (first.scale * x + first.offset) * (second.scale * x + second.offset);
    });
  }
  const double ratio = second.scale / first.scale;
  if (first.times(ratio) == second) return apply(Function::square, first).times(ratio);
  operands_.insert(operands_.end(), {first, second});
  return close(std::ssize(operands_) - 2, Kind::product);
}

Value Tape::product(std::span<const Value> values) {
  if (values.size() <= 1) return values.empty() ? Value(1) : values.front();
  const std::size_t half = values.size() / 2;
  const Value first = product(values.first(half));
  return multiply(first, product(values.subspan(half)));
}

Value Tape::of_two_switches(Function function, Value argument, double parameter) {
  const Value left = operands(argument.node)[0];
  const Value right = operands(argument.node)[1];
  const auto with_right_at = [&](double y) {
    return through_ends(left.node, [&](double x) {
      const double sum = left.scale * x + right.scale * y;
      return compiled::apply(function, parameter, argument.scale * sum + argument.offset);
    });
  };
  const Input& input = roots_.inputs[right.node];
  const Value when_low = with_right_at(input.low);
  const Value is_high = Value(right.node, 1, -input.low).times(1 / (input.high - input.low));
  return add(when_low, multiply(subtract(with_right_at(input.high), when_low), is_high));
}

Value Tape::apply(Function function, Value argument, double parameter) {
  if (function == Function::power && parameter == 0) return 1;
  if (function == Function::power && parameter == 1) return argument;
  if (function == Function::power && parameter == 2) function = Function::square;
  if (argument.is_constant()) return compiled::apply(function, parameter, argument.offset);
  if (is_switch(argument.node)) {
    return through_ends(argument.node, [&](double x) {
      return compiled::apply(function, parameter, argument.scale * x + argument.offset);
    });
  }
  if (!roots_.is_input(argument.node) && entry(argument.node).kind == Kind::sum) {
    const std::span<const Value> terms = operands(argument.node);
    // A function with a pole may be infinite at a pair of values that no solution has.
    const bool has_pole = function == Function::log || parameter < 0;
    if (terms.size() == 2 && is_switch(terms[0].node) && is_switch(terms[1].node) && !has_pole) {
      return of_two_switches(function, argument, parameter);
    }
  }
  operands_.push_back(argument);
  return close(std::ssize(operands_) - 1, Kind::function, function, parameter);
}

Value Tape::maximum(std::span<const Value> values) {
  double floor = -std::numeric_limits<double>::infinity();
  std::vector<Value> rivals;
  for (const Value& value : values) {
    if (value.is_constant()) {
      floor = std::max(floor, value.offset);
    } else {
      rivals.push_back(value);
    }
  }
  if (rivals.empty()) return floor;
  if (rivals.size() == 1) {
    return std::isinf(floor) ? rivals[0]
                             : apply(Function::relu, rivals[0].plus(-floor)).plus(floor);
  }
  if (values.size() == 2 && is_switch(rivals[0].node) && is_switch(rivals[1].node)) {
    return add(rivals[0], apply(Function::relu, subtract(rivals[1], rivals[0])));
  }
  for (Value& rival : rivals) {
    if (rival != Value(rival.node, 1, 0)) rival = {root(rival), 1, 0};
  }
  operands_.insert(operands_.end(), rivals.begin(), rivals.end());
  return close(std::ssize(operands_) - std::ssize(rivals), Kind::function, Function::maximum,
               floor);
}

void Tape::require(std::string name, std::span<const Value> values, Row rule) {
  rule.constraint = static_cast<std::int32_t>(roots_.constraints.size());
  roots_.constraints.push_back(std::move(name));
  for (const Value& value : values) {
    rule.node = root(value);
    roots_.rows.push_back(rule);
  }
}

}  // namespace pqqa::compiled
