#pragma once

#include "pqqa/core/run/driver.hpp"
#include "pqqa/core/run/working_problem.hpp"

// The only place that decides which engine runs a problem.

namespace pqqa {

/// An engine, with what it needs kept alive.
struct Choice {
  std::unique_ptr<const Structure> structure;  // if the problem has one
  std::unique_ptr<Driver> driver;
};

/// Resolves `options.engine`, and may replace the working problem by its quadratic form. `version`
/// is that of the run's checkpoints. The first two arguments must outlive the result. Throws
/// InputError for an unusable problem, and OptionError for an engine that cannot run it.
Choice choose_engine(WorkingProblem& working, Options& options, int version);

/// Turns a run's resolved options into those of a part that an Attempt solves.
void place_part(Options& options);

/// The engine for one anneal of such a part. Both arguments must outlive the result.
Choice choose_engine_for_part(const Problem& part, const Options& options);

}  // namespace pqqa
