#include "pqqa/optim/support/thread_pool.hpp"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>

namespace pqqa {
namespace {

/// A place to wait for a condition on atomics.
class Signal {
 public:
  template <typename Condition>
  void wait(const Condition& holds) {
    // A sleeper can take this long to wake. Until then, any other thread may have the core.
    constexpr std::chrono::microseconds kLookFor(200);
    constexpr int kLooksPerYield = 256;
    const auto until = std::chrono::steady_clock::now() + kLookFor;
    do {
      for (int look = 0; look < kLooksPerYield; ++look) {
        if (holds()) return;
#if defined(__SSE2__)
        __builtin_ia32_pause();
#endif
      }
      std::this_thread::yield();
    } while (std::chrono::steady_clock::now() < until);
    std::unique_lock lock(mutex_);
    ++sleepers_;
    woken_.wait(lock, holds);
    --sleepers_;
  }

  /// Call it after changing what a condition reads.
  void notify() {
    if (sleepers_ == 0) return;
    { const std::lock_guard lock(mutex_); }
    woken_.notify_all();
  }

 private:
  std::atomic<int> sleepers_ = 0;
  std::mutex mutex_;
  std::condition_variable woken_;
};

/// What a caller shares with its helpers. They keep it alive, so nobody has to join them.
struct Board {
  std::atomic<std::uint64_t> turn = 0;  // odd while helpers may join in
  std::atomic<int> busy = 0;
  std::atomic<bool> closed = false;
  int workers = 0;
  const std::function<void(int)>* work = nullptr;
  Signal posted;
  Signal done;

  void serve(int worker) {
    for (std::uint64_t seen = 0; !closed;) {
      posted.wait([&] { return turn > seen || closed; });
      const std::uint64_t current = turn;
      seen = (current + 1) / 2 * 2;
      ++busy;
      if (current % 2 == 1 && turn == current && worker < workers) (*work)(worker);
      if (--busy == 0) done.notify();
    }
  }
};

class Helpers {
 public:
  ~Helpers() {
    board_->closed = true;
    board_->posted.notify();
  }

  void run(int workers, const std::function<void(int)>& work) {
    if (board_->turn % 2 == 1) return work(0);  // a call within a call
    hire(workers - 1);
    board_->workers = workers;
    board_->work = &work;
    ++board_->turn;
    board_->posted.notify();
    work(0);
    ++board_->turn;
    board_->done.wait([&] { return board_->busy == 0; });
  }

 private:
  void hire(int wanted) {
    try {
      for (; hired_ < wanted; ++hired_) std::thread(&Board::serve, board_, hired_ + 1).detach();
    } catch (const std::system_error&) {
      // The system allows no more threads; those that there are do all the work.
    }
  }

  std::shared_ptr<Board> board_ = std::make_shared<Board>();
  int hired_ = 0;
};

}  // namespace

void run_on_own_threads(int workers, const std::function<void(int worker)>& work) {
  thread_local Helpers helpers;
  // A forked process has none of the helpers. Their board may be locked, and is left behind.
  [[maybe_unused]] static const int hooked =
      pthread_atfork(nullptr, nullptr, [] { std::construct_at(&helpers); });
  helpers.run(workers, work);
}

}  // namespace pqqa
