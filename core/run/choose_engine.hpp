#pragma once

#include <string>

#include "pqqa/core/formula/formula.hpp"
#include "pqqa/core/run/driver.hpp"
#include "pqqa/core/run/working_problem.hpp"

// The only place that decides which engine runs a problem.

namespace pqqa {

/// An engine, with what it needs kept alive.
struct Choice {
  std::unique_ptr<const Structure> structure;  // if the problem has one
  std::unique_ptr<Driver> driver;
  std::string note;
  /// The formula as the problem stated it, if the engine relies on one.
  std::shared_ptr<const compiled::Formula> formula;
  /// The problem that it was recorded from, if it was; found solutions are checked against that.
  const Problem* recorded = nullptr;
};

/// What a choice depends on besides the problem and the options.
struct Circumstances {
  int version;           // of the run's checkpoints
  Control& control;      // for recording
  std::string distrust;  // why an earlier recording was given up, if one was
  bool has_time = true;  // for a round, beyond the first solution
};

/// Resolves `options.engine`, and may restate the working problem. The first two arguments must
/// outlive the result. Throws InputError for an unusable problem, and OptionError for an engine
/// that cannot run it.
Choice choose_engine(WorkingProblem& working, Options& options, const Circumstances& circumstances);

/// Turns a run's resolved options into those of a part that an Attempt solves.
void place_part(Options& options);

/// The engine for one anneal of such a part. Both arguments must outlive the result.
Choice choose_engine_for_part(const Problem& part, const Options& options);

}  // namespace pqqa
