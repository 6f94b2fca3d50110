#pragma once

#include <optional>
#include <string_view>

#include "pqqa/core/options.hpp"

namespace pqqa {

/// The first option that is set for the method's own annealer, with its penalties, and that
/// primal-dual steps would ignore or take in another sense. With `is_meant_for_them`, only the
/// former.
std::optional<std::string_view> annealer_override(const Options& options,
                                                  bool is_meant_for_them = false);

}  // namespace pqqa
