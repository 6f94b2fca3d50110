#pragma once

#include <optional>

#include "pqqa/core/formula/formula.hpp"
#include "pqqa/optim/structure.hpp"

// Formulas that the fused engine can run.

namespace pqqa::compiled {

/// Whether multiplying out its products might leave a quadratic without rows.
bool may_be_quadratic(const Formula& formula);

/// The objective as a structure, if it is one. The rows are not looked at.
std::optional<Structure> as_structure(const Formula& formula);

/// constant - Σ weight over chosen variables, of which no two conflict.
struct Packing {
  std::shared_ptr<const Adjacency> conflicts;
  std::vector<double> weights;
  double constant = 0;
};

/// For a formula that is an independent set: with a linear objective and rows that each forbid a
/// pair, or with products so costly that no pair is ever worth taking.
std::optional<Packing> as_packing(const Formula& formula);

/// The same for a structure over binary variables.
std::optional<Packing> as_packing(const Structure& structure);

}  // namespace pqqa::compiled
