#include "pqqa/core/autograd/openmp.hpp"

#include <omp.h>
#include <sys/resource.h>

#include <chrono>
#include <future>
#include <optional>
#include <thread>
#include <utility>

namespace pqqa {
namespace {

/// GNU OpenMP reads its waiting policy from the environment once, on loading. But it sleeps at once
/// whenever it has more threads than there are cores, so an idle team has that effect for as long
/// as it exists.
class IdleTeam {
 public:
  ~IdleTeam() {
    dismissed_.set_value();
    leader_.join();
  }

 private:
  std::promise<void> dismissed_;
  std::thread leader_{[dismissal = dismissed_.get_future()] {
    run_on_openmp_threads(static_cast<int>(std::thread::hardware_concurrency()) + 1, [](int) {});
    dismissal.wait();
  }};
};

class CrowdingWatch {
 public:
  void look() {
    // Sharing a core means being pushed off it every few milliseconds; a quiet machine does that a
    // few times a second. Sleeping threads are pushed off less, so the verdict has to last.
    constexpr std::chrono::milliseconds kPeriod(20);
    constexpr std::chrono::milliseconds kLongestCrowdedTurn(12);
    constexpr std::chrono::milliseconds kVerdictLasts(500);
    const auto now = std::chrono::steady_clock::now();
    if (now < looked_at_ + kPeriod) return;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto pushes = usage.ru_nivcsw - std::exchange(pushes_, usage.ru_nivcsw);
    if (pushes * kLongestCrowdedTurn > now - std::exchange(looked_at_, now)) {
      crowded_until_ = now + kVerdictLasts;
      if (!idle_team_) idle_team_.emplace();
    } else if (now > crowded_until_) {
      idle_team_.reset();
    }
  }

  void stop() { idle_team_.reset(); }

 private:
  std::chrono::steady_clock::time_point looked_at_;
  std::chrono::steady_clock::time_point crowded_until_;
  long pushes_ = 0;
  std::optional<IdleTeam> idle_team_;
};

thread_local CrowdingWatch crowding_watch;

}  // namespace

void run_on_openmp_threads(int workers, const std::function<void(int worker)>& work) {
#pragma omp parallel num_threads(workers)
  work(omp_get_thread_num());
}

void watch_for_crowding() {
  if (omp_get_max_threads() > 1) crowding_watch.look();
}

void stop_watching_for_crowding() { crowding_watch.stop(); }

}  // namespace pqqa
