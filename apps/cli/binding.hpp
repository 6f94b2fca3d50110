#pragma once

#include <optional>
#include <string>

#include "pqqa/core/options.hpp"

namespace pqqa::cli {

/// A warning if a launcher has bound this process to fewer cores than the run could use, as
/// Open MPI's does by default.
std::optional<std::string> binding_warning(const Options& options);

}  // namespace pqqa::cli
