#pragma once

#include <optional>
#include <string>

#include "pqqa/problems/formats/read_models.hpp"

namespace pqqa {

struct GivenPermutation {
  Labels labels;  // from 0
  std::optional<double> stated_objective{};
};

/// Reads a TSPLIB tour, a QAPLIB or Concorde solution, or any form of parse_solution, counted from
/// 0 or from 1. A tour may end where it began. Domain::check finds the values that repeat.
GivenPermutation read_permutation(InputFile file, Node size);

}  // namespace pqqa
