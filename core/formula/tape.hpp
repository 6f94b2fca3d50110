#pragma once

#include <span>
#include <vector>

#include "pqqa/core/formula/formula.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa::compiled {

/// Why an energy cannot become a formula. The message completes "the energy ...".
class Uncompilable : public Error {
 public:
  using Error::Error;
};

/// scale × node + offset, where the node is an input or an entry of a Tape. Shifting and scaling
/// therefore record nothing.
struct Value {
  Value() = default;
  Value(double constant) : offset(constant) {}  // implicit, so that numbers mix with values
  Value(Index of, double times, double plus)
      : node(times == 0 ? kOne : of), scale(of == kOne ? 0 : times), offset(plus) {}

  Index node = kOne;
  double scale = 0;
  double offset = 0;

  [[nodiscard]] bool is_constant() const { return node == kOne; }
  [[nodiscard]] Value times(double factor) const { return {node, scale * factor, offset * factor}; }
  [[nodiscard]] Value plus(double shift) const { return {node, scale, offset + shift}; }
  bool operator==(const Value&) const = default;
};

/// Arithmetic on single numbers, written down as it is done. Every front end makes one, and lower()
/// turns it into a Formula. Throws Uncompilable once it would not fit in memory.
class Tape {
 public:
  enum class Kind : std::uint8_t { sum, product, function };
  struct Entry {
    std::int64_t begin;  // of its operands
    double parameter;
    Kind kind;
    Function function;
  };

  explicit Tape(const Domain& domain);
  /// Over a formula that has only inputs.
  explicit Tape(Formula inputs);

  /// A cell of the domain, in the order of a tensor; for a block without planes, its variable.
  [[nodiscard]] static Value input(std::int64_t cell) {
    return {static_cast<Index>(cell + 1), 1, 0};
  }

  Value sum(std::span<const Value> values);
  Value add(Value first, Value second);
  Value subtract(Value first, Value second) { return add(first, second.times(-1)); }
  Value multiply(Value first, Value second);
  Value product(std::span<const Value> values);
  Value apply(Function function, Value argument, double parameter = 0);
  Value maximum(std::span<const Value> values);

  void minimise(Value objective) { roots_.objective = root(objective); }
  /// Adds a constraint, with a row like `rule` for each value.
  void require(std::string name, std::span<const Value> values, Row rule);

  /// Throws unless so many more operands or values fit.
  void require_room(double more) const;

  /// The inputs, and the objective and rows as entries.
  [[nodiscard]] const Formula& roots() const { return roots_; }
  [[nodiscard]] Index nodes() const {
    return roots_.first_unit() + static_cast<Index>(entries_.size());
  }
  [[nodiscard]] const Entry& entry(Index node) const {
    return entries_[node - roots_.first_unit()];
  }
  [[nodiscard]] std::span<const Value> operands(Index node) const;
  [[nodiscard]] double size() const { return static_cast<double>(operands_.size()); }
  [[nodiscard]] double room() const { return room_; }

 private:
  Value close(std::int64_t begin, Kind kind, Function function = {}, double parameter = 0);
  /// An entry of its own that equals the value.
  Index root(Value value);
  [[nodiscard]] bool is_switch(Index node) const {
    return roots_.is_input(node) && roots_.inputs[node].is_switch();
  }
  /// Any function of one or two switches is a polynomial in them.
  template <typename OfNode>
  [[nodiscard]] Value through_ends(Index node, const OfNode& function) const;
  Value of_two_switches(Function function, Value argument, double parameter);

  double room_;
  Formula roots_;
  std::vector<Entry> entries_;
  std::vector<Value> operands_;
};

}  // namespace pqqa::compiled
