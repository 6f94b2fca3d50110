#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pqqa::formats {

/// Room for a METIS node with four million neighbours, yet reached quickly by an endless line.
inline constexpr std::size_t kMaxLineBytes = 32'000'000;

/// What messages call a path.
std::string display_name(const std::string& path);

/// All of a file, or of standard input for "-".
std::string read_bytes(const std::string& path);

/// Expands gzip data, and returns anything else as it is.
std::string decompress(std::string bytes, std::string_view name);

}  // namespace pqqa::formats
