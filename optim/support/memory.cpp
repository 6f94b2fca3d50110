#include "pqqa/optim/support/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>

#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

using Bytes = std::uint64_t;
using Path = std::filesystem::path;

constexpr Bytes kUnlimited = std::numeric_limits<Bytes>::max();
constexpr Bytes kKibibyte = 1024;
/// Asking the kernel takes longer than filling this much.
constexpr double kAlwaysFits = 16e6;

/// The number after `key` in a file of "key number" lines, or the first number without a key.
std::optional<Bytes> read_number(const Path& path, std::string_view key = {}) {
  std::ifstream file(path);
  std::string word;
  while (!key.empty() && file >> word && word != key) {
  }
  Bytes number = 0;
  if (file >> number) return number;
  return std::nullopt;
}

Bytes left_of(Bytes limit, Bytes used) { return limit - std::min(limit, used); }

Bytes left_in_system(const Path& root) {
  if (const auto free = read_number(root / "proc/meminfo", "MemAvailable:")) {
    return *free * kKibibyte;
  }
  const auto pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? static_cast<Bytes>(pages) * sysconf(_SC_PAGESIZE) : kUnlimited;
}

struct CgroupFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  /// Keys in memory.stat for page cache, which counts as usage but is given up on demand.
  std::array<const char*, 2> cache;
};

constexpr CgroupFiles kVersion1{"sys/fs/cgroup/memory",
                                "memory.limit_in_bytes",
                                "memory.usage_in_bytes",
                                {"total_inactive_file", "total_active_file"}};
constexpr CgroupFiles kVersion2{
    "sys/fs/cgroup", "memory.max", "memory.current", {"inactive_file", "active_file"}};

/// Every ancestor's limit binds too, and a container sees its own group at the mount point.
Bytes left_in_group(const Path& root, const CgroupFiles& files, Path group) {
  Bytes left = kUnlimited;
  for (;; group = group.parent_path()) {
    const Path folder = root / files.mount / group;
    if (const auto limit = read_number(folder / files.limit)) {
      Bytes used = read_number(folder / files.usage).value_or(0);
      for (const char* key : files.cache) {
        used = left_of(used, read_number(folder / "memory.stat", key).value_or(0));
      }
      left = std::min(left, left_of(*limit, used));
    }
    if (group.empty()) return left;
  }
}

Bytes left_in_groups(const Path& root) {
  Bytes left = kUnlimited;
  std::ifstream membership(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string group;
  while (std::getline(membership, id, ':') && std::getline(membership, controllers, ':') &&
         std::getline(membership, group)) {
    if (!controllers.empty() && controllers.find("memory") == std::string::npos) continue;
    const CgroupFiles& files = controllers.empty() ? kVersion2 : kVersion1;
    left = std::min(left, left_in_group(root, files, Path(group).relative_path()));
  }
  return left;
}

Bytes left_under_limit(const Path& root, int resource, std::string_view usage_key) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kUnlimited;
  const Bytes used = read_number(root / "proc/self/status", usage_key).value_or(0) * kKibibyte;
  return left_of(limit.rlim_cur, used);
}

std::string in_units(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB", "TB"}) {
    if (bytes < 1000) return fmt::format("{:.1f} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} PB", bytes);
}

}  // namespace

std::uint64_t available_memory() { return available_memory("/"); }

std::uint64_t available_memory(const std::string& root) {
  return std::min({left_in_system(root), left_in_groups(root),
                   left_under_limit(root, RLIMIT_AS, "VmSize:"),
                   left_under_limit(root, RLIMIT_DATA, "VmData:")});
}

void require_memory(double bytes, std::string_view what) {
  if (bytes <= kAlwaysFits) return;
  const auto available = static_cast<double>(available_memory());
  if (bytes <= available) return;
  throw InputError(fmt::format("{} needs {} of memory, but only {} is available", what,
                               in_units(bytes), in_units(available)));
}

}  // namespace pqqa
