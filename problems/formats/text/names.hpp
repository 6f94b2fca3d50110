#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pqqa::formats {

/// A name from a format with escapes, as a solution file can give it back: on one line, trimmed,
/// and without invisible characters.
std::string plain_name(std::string_view name);

/// Whether none is empty, and no two are the same.
bool are_distinct_names(const std::vector<std::string>& names);

/// Empties names that only count from 1.
void drop_plain_numbering(std::vector<std::string>& names);

}  // namespace pqqa::formats
