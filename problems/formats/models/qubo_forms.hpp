#pragma once

#include <optional>
#include <string>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

/// What a QUBO file says about itself, beside its entries.
struct QuboRemarks {
  std::optional<bool> spins;
  double offset = 0;
};

/// As QuboReadOptions::format spells it.
std::string detect_qubo_format(Source& source);

/// Whether entries are bare numbers between blanks, as opposed to a table with labels or columns.
bool has_bare_entries(const Source& source);

/// From comments such as dimod's "# vartype=SPIN" and QOBLIB's "# ObjectiveOffset 100".
QuboRemarks read_qubo_remarks(Source& source);

/// What dimod's BinaryQuadraticModel.to_serializable() gives.
Listing read_dimod_json(Source& source, QuboRemarks& remarks);

}  // namespace pqqa::formats
