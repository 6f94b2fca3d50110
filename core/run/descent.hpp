#pragma once

#include "pqqa/core/effort.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa {

/// The polish for any tensor energy. It scores neighbouring solutions as if they were replicas, in
/// one call, and moves to the best for as long as that gains. A neighbour changes one variable or
/// trades between two, and has its reals solved anew. With effort left over, it starts again from a
/// few random moves away.
void descend(const Problem& problem, Labels& labels, Effort& effort);

}  // namespace pqqa
