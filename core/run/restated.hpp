#pragma once

#include <memory>

#include "pqqa/core/formula/quadratic_form.hpp"
#include "pqqa/core/problem.hpp"

// A problem without a structure of its own, restated with the one that its formula has. The user's
// problem must outlive the result. Its own score, repair, polish and bound stay in use, unless it
// is a mere lambda, which has none.

namespace pqqa {

std::unique_ptr<Problem> restate(const Problem& problem, Structure structure);
std::unique_ptr<Problem> restate(const Problem& problem, compiled::Packing packing);

}  // namespace pqqa
