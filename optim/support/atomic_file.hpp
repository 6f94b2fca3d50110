#pragma once

#include <string>
#include <string_view>

namespace pqqa {

/// Replaces a file so that, even after a crash, it holds either its old or its new contents.
/// Follows symbolic links, and writes straight to devices, pipes and the standard streams.
/// Throws OutputError, leaving the old file as it was.
void write_atomically(const std::string& path, std::string_view contents);

/// Throws InputError if write_atomically is bound to fail, so that a long run need not start.
void require_writable(const std::string& path);

}  // namespace pqqa
