#include "pqqa/optim/support/atomic_file.hpp"

#include <doctest/doctest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <iterator>

#include "../problems/formats/reading.hpp"
#include "scratch_folder.hpp"

namespace pqqa::testing {
namespace {

namespace fs = std::filesystem;

auto files_in(const ScratchFolder& folder) {
  return std::distance(fs::directory_iterator(folder.path), fs::directory_iterator());
}

TEST_CASE("an atomic write follows links and keeps permissions") {
  const ScratchFolder folder;
  fs::create_symlink("result", folder.path / "link");
  write_atomically(folder.path / "link", "first");
  fs::permissions(folder.path / "result", fs::perms::owner_all);
  write_atomically(folder.path / "link", "second");
  CHECK(folder.get("result") == "second");
  CHECK(fs::is_symlink(folder.path / "link"));
  CHECK(fs::status(folder.path / "result").permissions() == fs::perms::owner_all);
  CHECK(files_in(folder) == 2);
}

TEST_CASE("a write that fails halfway leaves the old file and nothing else") {
  const ScratchFolder folder;
  folder.put("result", "old");
  rlimit original{};
  REQUIRE(getrlimit(RLIMIT_FSIZE, &original) == 0);
  const rlimit tiny{4, original.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  // The limit also binds the test's own output, so nothing is asserted while it holds.
  setrlimit(RLIMIT_FSIZE, &tiny);
  bool refused = false;
  try {
    write_atomically(folder.path / "result", "longer than the limit");
  } catch (const OutputError&) {
    refused = true;
  }
  setrlimit(RLIMIT_FSIZE, &original);
  std::signal(SIGXFSZ, handler);
  CHECK(refused);
  CHECK(folder.get("result") == "old");
  CHECK(files_in(folder) == 1);
}

TEST_CASE("devices are written to, not replaced") {
  CHECK_NOTHROW(write_atomically("/dev/null", "text"));
  CHECK_THROWS_WITH_AS(write_atomically("/dev/full", "text"),
                       "cannot write /dev/full: No space left on device", OutputError);
}

TEST_CASE("an unwritable path is refused in advance") {
  const ScratchFolder folder;
  const auto cause = [](const fs::path& path) { return refusal([&] { require_writable(path); }); };
  CHECK(cause(folder.path / "new") == "(accepted)");
  CHECK(files_in(folder) == 0);
  check_contains(cause(folder.path / "missing/new"), "there is no folder");
  check_contains(cause(folder.path), "it is a folder");
  check_contains(cause(""), "empty name");
  if (geteuid() == 0) return;  // Permissions do not bind root.
  folder.put("locked", "");
  fs::permissions(folder.path / "locked", fs::perms::owner_read);
  check_contains(cause(folder.path / "locked"), "Permission denied");
}

}  // namespace
}  // namespace pqqa::testing
