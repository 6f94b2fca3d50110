#pragma once

#include <functional>

// LibTorch's threads are OpenMP's. They wait for each other actively, for milliseconds, so beside
// another busy process each operation waits a whole time slice for a thread that has no core.

namespace pqqa {

/// A Crew of those threads.
void run_on_openmp_threads(int workers, const std::function<void(int worker)>& work);

/// Call it often while tensors are worked on. While this process is being pushed off its cores, it
/// has OpenMP's threads sleep when they wait. That changes no result.
void watch_for_crowding();

/// Lets them wait actively again.
void stop_watching_for_crowding();

}  // namespace pqqa
