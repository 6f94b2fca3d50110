#pragma once

#include <functional>

namespace pqqa {

/// pqqa's own Crew. Each calling thread has its own helpers, which sleep between calls. It never
/// waits for a helper that has not begun, so one that has lost its core holds nobody up.
void run_on_own_threads(int workers, const std::function<void(int worker)>& work);

}  // namespace pqqa
