#pragma once

#include <span>
#include <vector>

#include "pqqa/core/formula/formula.hpp"

// Labels for numbers that no grid can hold. The first variables are bits, with one label each. Any
// other has three, which are the pieces of its double.

namespace pqqa::compiled {

Domain exact_domain(Node bits, Node numbers);

Labels exact_labels(std::span<const double> values, std::size_t bits);
/// Labels that are no finite number give 0.
std::vector<double> exact_values(const Labels& labels, std::size_t bits);

/// A formula of inputs alone that has such labels: the bits, then integers, then the reals. Their
/// ranges may be infinite.
Formula exact_inputs(std::span<const Interval> ranges, std::size_t bits, std::size_t reals);

}  // namespace pqqa::compiled
