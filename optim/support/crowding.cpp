#include "pqqa/optim/support/crowding.hpp"

#include <sys/resource.h>

#include <chrono>
#include <utility>

namespace pqqa {

bool is_crowded() {
  // Sharing a core means being pushed off it every few milliseconds; a quiet machine does that a
  // few times a second. What callers do about it makes the pushes rarer, so the verdict has to
  // last.
  constexpr std::chrono::milliseconds kPeriod(40);
  constexpr std::chrono::milliseconds kLongestCrowdedTurn(12);
  constexpr std::chrono::milliseconds kVerdictLasts(500);
  thread_local std::chrono::steady_clock::time_point looked_at;
  thread_local std::chrono::steady_clock::time_point crowded_until;
  thread_local decltype(rusage::ru_nivcsw) pushes_then = 0;
  const auto now = std::chrono::steady_clock::now();
  if (now >= looked_at + kPeriod) {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto pushes = usage.ru_nivcsw - std::exchange(pushes_then, usage.ru_nivcsw);
    if (pushes * kLongestCrowdedTurn > now - std::exchange(looked_at, now)) {
      crowded_until = now + kVerdictLasts;
    }
  }
  return now < crowded_until;
}

}  // namespace pqqa
