#pragma once

#include <optional>
#include <string>

#include "pqqa/core/control.hpp"
#include "pqqa/core/expression.hpp"
#include "pqqa/core/record/call.hpp"

namespace pqqa::record {

/// Writes to a tape what a front end's tensor operations do to the variables. It never throws
/// Uncompilable through the user's code: after a failure it only lets the operations run.
class Recording {
 public:
  Recording(compiled::Tape& tape, Control& control)
      : tape_(tape), control_(control), shadows_(tape) {}

  /// Says that the tensors, one after the other, are what the energy sees of one replica.
  void declare(const Domain& domain, std::span<const Array> variables);

  /// Runs the operation, and notes what it does.
  void intercept(Operation& operation);
  [[nodiscard]] bool has_failed() const { return failure_.has_value(); }

  // These take what the user's functions return, and throw Uncompilable after a failure.
  void minimise(const Array& energy);
  void require(const Constraint& constraint, const Array& values);

 private:
  [[nodiscard]] Values read(const Array& result) const;
  void require_explained(const Operation& operation, const std::vector<Array>& results);
  void apply(const Rule& rule, Operation& operation);
  void attempt(const std::function<void()>& step);

  compiled::Tape& tape_;
  Control& control_;
  Shadows shadows_;
  std::optional<std::string> failure_;
};

}  // namespace pqqa::record
