#pragma once

#include <cstddef>

#include "pqqa/optim/adjacency.hpp"
#include "pqqa/optim/kernels/spread.hpp"

// Kernels on arrays that hold one row of `width` numbers per variable, one number per replica.
// They work in whole vectors, so every array needs a cache line of slack after its last row.

namespace pqqa {

/// The row width for `replicas`: wide rows are padded so that their vectors are aligned.
std::size_t row_width(int replicas);

struct SparseProduct {
  const Adjacency* pattern;
  const double* weights;  // per arc; null means 1
  double factor;          // on every weight
  const float* bias;      // per variable; null means 0
  const float* rows;
  std::size_t width;
};

/// Writes bias[i] + factor Σ_j weight(i, j) rows[j] for i in [first, last) to `out`, from its
/// start.
void multiply_rows(const SparseProduct& product, Node first, Node last, float* out);

/// Adds the gradient of -weight * replicas * STD to `count` rows of `gradient`.
void add_diversity(const float* rows, std::size_t count, std::size_t width, int replicas,
                   RemoteSpread remote, float weight, float* gradient);

}  // namespace pqqa
