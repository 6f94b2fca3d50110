#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pqqa/core/formula/formula.hpp"
#include "pqqa/core/score.hpp"

namespace pqqa::compiled {

/// Compares a recorded formula with what it was recorded from. `truth` is the energy at the labels,
/// and then the value of each row, in single precision. Says how they differ, if they do.
std::optional<std::string> find_mismatch(const Formula& formula, const Labels& labels,
                                         const std::vector<double>& truth);

std::vector<Violation> list_violations(const Formula& formula, const Labels& labels);

}  // namespace pqqa::compiled
