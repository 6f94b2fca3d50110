#pragma once

#include <chrono>
#include <vector>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/apps/cli/report.hpp"
#include "pqqa/apps/cli/request.hpp"

namespace pqqa::cli {

using Clock = std::chrono::steady_clock;

/// The work on one instance.
class Job {
 public:
  /// Reads a origin, and any solution that goes with it. A file may hold several instances.
  static std::vector<Job> load(const App& app, const Request& request, const Origin& origin);

  /// Solves the instance, or scores the --verify solution. The time limit counts from `start`.
  [[nodiscard]] Report run(Clock::time_point start) const;

  /// Writes the files that the request asks for, and notes the solution's in the report.
  void write_files(Report& report) const;

 private:
  Job(const App& app, const Request& request, Origin origin, Task task);

  void solve(Clock::time_point start, Report& report) const;

  const App& app_;
  const Request& request_;
  Origin origin_;
  Task task_;
  Labels given_;  // from --initial or --verify
};

}  // namespace pqqa::cli
