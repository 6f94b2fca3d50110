#include "pqqa/optim/support/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <fstream>
#include <limits>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "pqqa/optim/support/buffer.hpp"
#include "pqqa/optim/support/thread_pool.hpp"

namespace pqqa {
namespace {

/// The cores' worth of time that the control group grants, in either version's files.
double cpu_quota() {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period)) {
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_quota_us") >> quota;
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : std::numeric_limits<double>::infinity();
}

int cores_in_mask() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
}

struct alignas(kCacheLine) Range {
  std::atomic<std::int64_t> next;
  std::int64_t end;
};

thread_local Crew current_crew = run_on_own_threads;

}  // namespace

int available_threads() {
  return static_cast<int>(std::min<double>(cores_in_mask(), std::ceil(cpu_quota())));
}

BorrowedCrew::BorrowedCrew(Crew crew) : outer_(std::exchange(current_crew, crew)) {}

BorrowedCrew::~BorrowedCrew() { current_crew = outer_; }

void parallel_ranges(std::int64_t items, int workers, const RangeBody& body) {
  constexpr std::int64_t kPiecesPerWorker = 8;
  const std::int64_t piece = std::max<std::int64_t>(items / workers / kPiecesPerWorker, 1);
  std::vector<Range> ranges(workers);
  for (int worker = 0; worker < workers; ++worker) {
    ranges[worker].next = worker == 0 ? piece : items * worker / workers;
    ranges[worker].end = items * (worker + 1) / workers;
  }
  std::exception_ptr failure;
  std::once_flag failed;
  const auto work = [&](int worker) {
    try {
      if (worker == 0) body(0, piece, 0);
      for (int turn = 0; turn < workers; ++turn) {
        Range& range = ranges[(worker + turn) % workers];
        for (std::int64_t first = 0;
             range.next < range.end && (first = range.next.fetch_add(piece)) < range.end;) {
          body(first, std::min(first + piece, range.end), worker);
        }
      }
    } catch (...) {
      std::call_once(failed, [&] { failure = std::current_exception(); });
    }
  };
  current_crew(workers, std::cref(work));
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pqqa
