#pragma once

#include <optional>

#include "pqqa/core/run/driver.hpp"
#include "pqqa/core/specialist.hpp"

namespace pqqa {

class Tracer;

/// What the rounds of a search work on. Everything in it must outlive them.
struct RunContext {
  const Problem& problem;      // after reductions
  const Structure* structure;  // if the problem has one
  Driver& driver;
  const Options& options;  // with engine, threads and replicas resolved
  Settings settings;
  Control& control;
  Tracer* tracer = nullptr;  // the outermost search's
  double offset = 0;         // from this problem's objective to the user's
  std::optional<double> bound;
  bool has_locality = false;
  bool fit_to_time = true;  // when false, the time limit only cuts the run short
  bool holds_audition = false;
  std::vector<Specialist> specialists{};
  /// Sees each new best solution, and throws if the engine has been misled.
  std::function<void(const Labels&)> audit{};

  /// The threads that may call the problem.
  [[nodiscard]] int task_threads() const {
    return driver.calls_in_parallel() ? *options.threads : 1;
  }
};

}  // namespace pqqa
