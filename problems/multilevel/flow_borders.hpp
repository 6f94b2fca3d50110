#pragma once

#include "pqqa/problems/multilevel/two_way.hpp"

namespace pqqa {

/// Redraws the borders between pairs of parts along minimum cuts, for up to `work`. It shifts a
/// whole stretch of border at once, which single moves do only by a long random walk.
void flow_borders(const Level& level, Labels& labels, Attempt& attempt, double work);

}  // namespace pqqa
