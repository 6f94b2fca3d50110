#pragma once

#include "pqqa/problems/formats/text/source.hpp"
#include "pqqa/problems/maxsat.hpp"

namespace pqqa::formats {

/// Reads a formula in CNF or in either form of WCNF. Clauses keep their literals as listed.
Formula read_clauses(Source& source);

}  // namespace pqqa::formats
