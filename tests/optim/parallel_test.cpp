#include "pqqa/optim/support/parallel.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <thread>
#include <vector>

namespace pqqa {

TEST_CASE("parallel_for visits each item once, and no two threads are one worker") {
  for (int call = 0; call < 3000; ++call) {
    const int items = call % 70;
    const int threads = 1 + call % 5;
    std::vector<std::atomic<int>> visits(items);
    std::vector<std::atomic<int>> inside(threads);
    std::atomic<int> faults = 0;
    const auto caller = std::this_thread::get_id();
    parallel_for(items, threads, [&](std::int64_t item, int worker) {
      faults += inside.at(worker)++ + int{item == 0 && std::this_thread::get_id() != caller};
      parallel_for(2, call % 7 == 0 ? 2 : 1, [&](std::int64_t, int) { ++visits[item]; });
      --inside[worker];
    });
    REQUIRE(faults == 0);
    REQUIRE(std::count(visits.begin(), visits.end(), 2) == items);
  }
}

TEST_CASE("other threads take over the items of one that is held up") {
  constexpr int kItems = 16;
  std::atomic<int> done = 0;
  parallel_for(kItems, 2, [&](std::int64_t item, int /*worker*/) {
    while (item == 0 && done < kItems - 1) std::this_thread::yield();
    ++done;
  });
  CHECK(done == kItems);
}

TEST_CASE("an exception on any thread reaches the caller") {
  const auto body = [](std::int64_t item, int /*worker*/) {
    if (item == 13) throw std::domain_error("thirteen");
  };
  CHECK_THROWS_AS(parallel_for(20, 3, body), std::domain_error);
}

}  // namespace pqqa
