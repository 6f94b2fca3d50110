#include "pqqa/optim/support/memory.hpp"

#include <doctest/doctest.h>
#include <sys/resource.h>

#include "../problems/formats/reading.hpp"
#include "scratch_folder.hpp"

namespace pqqa::testing {
namespace {

TEST_CASE("available memory is the tightest of the system's and the control groups' limits") {
  const ScratchFolder root;
  root.put("proc/meminfo", "MemTotal: 9000 kB\nMemFree: 10 kB\nMemAvailable: 1000 kB\n");
  CHECK(available_memory(root.path) == 1'024'000);

  SUBCASE("version 2, limited by a parent") {
    root.put("proc/self/cgroup", "0::/jobs/mine\n");
    root.put("sys/fs/cgroup/jobs/mine/memory.max", "max\n");
    root.put("sys/fs/cgroup/jobs/memory.max", "5000\n");
    root.put("sys/fs/cgroup/jobs/memory.current", "3000\n");
    root.put("sys/fs/cgroup/jobs/memory.stat", "anon 2300\ninactive_file 500\nactive_file 200\n");
    CHECK(available_memory(root.path) == 2700);
  }
  SUBCASE("version 1, in a container") {
    root.put("proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc\n");
    root.put("sys/fs/cgroup/memory/memory.limit_in_bytes", "8000\n");
    root.put("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n");
    CHECK(available_memory(root.path) == 7000);
  }
}

TEST_CASE("available memory respects the address-space limit") {
  constexpr rlim_t kLimit = rlim_t{1} << 50;
  rlimit original{};
  REQUIRE(getrlimit(RLIMIT_AS, &original) == 0);
  if (original.rlim_max < kLimit) return;
  const ScratchFolder root;
  root.put("proc/meminfo", "MemAvailable: 1000 kB\n");
  root.put("proc/self/status", fmt::format("VmSize: {} kB\n", kLimit / 1024 - 3));
  const rlimit lowered{kLimit, original.rlim_max};
  REQUIRE(setrlimit(RLIMIT_AS, &lowered) == 0);
  CHECK(available_memory(root.path) == 3072);
  setrlimit(RLIMIT_AS, &original);
}

TEST_CASE("a request that cannot fit says what was needed") {
  CHECK_NOTHROW(require_memory(20e6, "a buffer"));
  check_contains(refusal([] { require_memory(2.5e14, "the state"); }),
                 "the state needs 250.0 TB of memory, but only ");
}

}  // namespace
}  // namespace pqqa::testing
