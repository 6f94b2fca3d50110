#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pqqa {

/// Bytes that this process can still allocate: the least of what the system, its control groups
/// and its resource limits leave.
std::uint64_t available_memory();

/// As available_memory, with /proc and /sys looked up under `root`.
std::uint64_t available_memory(const std::string& root);

/// Throws InputError, saying what was needed and what is there, unless `bytes` more fit.
/// `what` is the subject of "... needs 3.0 GB of memory". Small requests cost one comparison.
void require_memory(double bytes, std::string_view what);

}  // namespace pqqa
