#pragma once

#include <cstdint>
#include <functional>

namespace pqqa {

/// The cores this process may use: its affinity mask, capped by a container's CPU quota.
int available_threads();

/// Calls `work(worker)` on this thread as worker 0, and on each of `workers` - 1 other threads that
/// turns up in time. It returns when all those calls have. `work` does not throw.
using Crew = void (*)(int workers, const std::function<void(int worker)>& work);

/// While it lives, this thread's parallel_for runs on another library's threads instead of pqqa's,
/// since two sets that wait actively would take the cores from each other.
class BorrowedCrew {
 public:
  explicit BorrowedCrew(Crew crew);
  ~BorrowedCrew();
  BorrowedCrew(const BorrowedCrew&) = delete;
  BorrowedCrew& operator=(const BorrowedCrew&) = delete;

 private:
  Crew outer_;
};

using RangeBody = std::function<void(std::int64_t first, std::int64_t last, int worker)>;
void parallel_ranges(std::int64_t items, int workers, const RangeBody& body);

/// Calls body(item, worker) for each item below `items`, with worker below `threads`. A worker
/// starts on a range of its own, so it meets the same data on every call, and then takes what
/// others have left. Item 0 runs on the caller's thread. Rethrows the first exception.
template <typename Body>
void parallel_for(std::int64_t items, int threads, const Body& body) {
  const auto run = [&body](std::int64_t first, std::int64_t last, int worker) {
    for (std::int64_t item = first; item < last; ++item) body(item, worker);
  };
  const int workers = static_cast<int>(items < threads ? items : threads);
  workers <= 1 ? run(0, items, 0) : parallel_ranges(items, workers, run);
}

}  // namespace pqqa
