#pragma once

#include "pqqa/core/formula/formula.hpp"

namespace pqqa::compiled {

/// Replaces rows that hide several conditions by one row for each, so that each gets a price: a
/// bound on a maximum or an absolute value, or a sum of terms that are never negative and must be
/// 0. The same solutions stay feasible.
void split_rows(Formula& formula);

}  // namespace pqqa::compiled
