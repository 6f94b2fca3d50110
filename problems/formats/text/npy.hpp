#pragma once

#include <string>
#include <string_view>

namespace pqqa::formats {

constexpr bool is_npy(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

/// A NumPy array of one or two dimensions as text, a row per line, with every value exact. So all
/// that read a table of numbers read an array too, and their line numbers count its rows.
std::string npy_to_text(std::string_view bytes, std::string_view name);

}  // namespace pqqa::formats
