#pragma once

#include <cstdint>

#include "pqqa/core/run/driver.hpp"

// The sizes of a run, as far as the engines share them.

namespace pqqa {

/// Roughly the nanoseconds of one step of one replica in the fused engine.
double step_work(const Domain& domain, const Structure* structure);

/// The replicas of one process, for options with engine and threads resolved.
int default_replicas(const Problem& problem, const Driver& driver, bool has_locality,
                     const Options& options);

/// For replicas that each keep a thread busy with steps of `work`.
int replica_per_thread(double work, const Options& options);

/// Roughly how long this process's replicas take to be placed and to make one step, which nothing
/// can cut short.
double starting_seconds(const Problem& problem, const Structure* structure,
                        const Settings& settings, const Options& resolved);

/// The steps of a run whose steps are costly: the paper's, or fewer for a small problem.
std::int64_t short_run_steps(const Problem& problem, const Options& options);

/// Which of the run's replicas this process holds.
struct Share {
  int first = 0;
  int count = 0;
  int largest = 0;  // of any process's counts
};
Share share_of(const Options& resolved);

ReplicaSetup replica_setup(const Problem& problem, const Settings& settings,
                           const Options& resolved);

}  // namespace pqqa
