#pragma once

#include <optional>

#include "pqqa/core/control.hpp"
#include "pqqa/core/formula/tape.hpp"
#include "pqqa/core/problem.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// A problem's formula, checked against its energy at random solutions.
struct Compilation {
  /// Throws compiled::Uncompilable.
  static Compilation of(const Problem& problem, Control& control);

  compiled::Formula formula;
  bool is_recorded = true;             // or else the problem wrote it itself
  std::optional<Structure> structure;  // if it is quadratic and has no rows
};

/// Throws compiled::Uncompilable if the problem and its recording differ at any of the solutions.
void audit(const Problem& problem, const compiled::Formula& formula,
           const std::vector<Labels>& solutions);

}  // namespace pqqa
