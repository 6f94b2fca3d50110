#include "pqqa/core/autograd/openmp.hpp"

#include <omp.h>

#include <future>
#include <optional>
#include <thread>

#include "pqqa/optim/support/crowding.hpp"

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

thread_local std::optional<IdleTeam> idle_team;

}  // namespace

void run_on_openmp_threads(int workers, const std::function<void(int worker)>& work) {
#pragma omp parallel num_threads(workers)
  work(omp_get_thread_num());
}

void watch_for_crowding() {
  if (omp_get_max_threads() == 1) return;
  if (!is_crowded()) return idle_team.reset();
  if (!idle_team) idle_team.emplace();
}

void stop_watching_for_crowding() { idle_team.reset(); }

}  // namespace pqqa
