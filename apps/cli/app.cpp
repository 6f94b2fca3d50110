#include "pqqa/apps/cli/app.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "pqqa/apps/cli/binding.hpp"
#include "pqqa/apps/cli/destinations.hpp"
#include "pqqa/apps/cli/job.hpp"
#include "pqqa/apps/cli/signals.hpp"
#include "pqqa/apps/cli/streams.hpp"
#include "pqqa/apps/cli/text.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/team.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa::cli {
namespace {

/// From best to worst. With several instances, the worst one decides the exit status.
enum class Verdict { feasible, infeasible, bad_input, failure };

int exit_status(Verdict verdict) {
  constexpr std::array kStatus{0, 3, 2, 1};
  return kStatus.at(static_cast<std::size_t>(verdict));
}

std::string explain(const std::exception& error) {
  if (const auto* option_error = dynamic_cast<const OptionError*>(&error)) {
    std::string flag = option_error->option();
    std::replace(flag.begin(), flag.end(), '_', '-');
    return fmt::format("--{} {}", flag, option_error->complaint());
  }
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

/// Prints the error, after the instance's name unless the message starts with that already.
Verdict complain(const App& app, const std::exception& error, const Origin& origin = {}) {
  std::string message = explain(error);
  if (!origin.name.empty() && !message.starts_with(origin.name + ":")) {
    message = fmt::format("{}{}: {}", origin.generated ? "--generate " : "", origin.name, message);
  }
  write_standard_error(fmt::format("pqqa-{}: {}\n", app.name, printable(message)));
  return dynamic_cast<const InputError*>(&error) != nullptr ? Verdict::bad_input : Verdict::failure;
}

void print_report(const Request& request, const Report& report) {
  if (request.json) {
    write_standard_output(format_json(report));
  } else if (writes_data_to_standard_output(request)) {
    write_standard_error(format_summary(report));
  } else {
    write_standard_output(format_summary(report));
  }
}

/// Whether a signal has reached any process.
bool is_interrupted(Team* team) {
  return team != nullptr ? team->largest(interrupt_flag() ? 1 : 0) > 0 : interrupt_flag().load();
}

/// Throws only when the report cannot be printed, which leaves no point in further instances.
Verdict run_job(const App& app, const Request& request, const Origin& origin, const Job& job,
                Clock::time_point start) {
  Team* team = request.options.team;
  const DeferSignals deferral;
  std::optional<Report> report;
  Verdict verdict = Verdict::feasible;
  try {
    together(team, [&] {
      report.emplace(job.run(start));
      if (!report->score.feasible) verdict = Verdict::infeasible;
      if (leads(team)) job.write_files(*report);
    });
  } catch (const std::exception& error) {
    verdict = complain(app, error, origin);
  }
  together(team, [&] {
    if (report) print_report(request, *report);
  });
  return verdict;
}

/// Processes may name their own copies of the files, but must all have the same work to do.
void require_same_work(const Request& request) {
  Team* team = request.options.team;
  if (team == nullptr) return;
  const std::string own = fmt::format("{} {} {}", request.information.empty(),
                                      request.verify.empty(), request.origins.size());
  if (std::ranges::count(team->gather(own), own) != team->size()) {
    throw InputError(
        "the processes of an MPI job share one run, but were given different commands; set "
        "PQQA_NO_MPI=1 to have each work on its own");
  }
}

Verdict run_request(const App& app, const Request& request, Clock::time_point start) {
  if (!request.information.empty()) {
    write_standard_output(request.information);
    return Verdict::feasible;
  }
  if (const auto warning = binding_warning(request.options)) {
    write_standard_error(fmt::format("pqqa-{}: warning: {}\n", app.name, *warning));
  }
  Team* team = request.options.team;
  Verdict worst = Verdict::feasible;
  for (const Origin& origin : request.origins) {
    std::vector<Job> jobs;
    try {
      // While reading there is no result to lose, so a signal ends the process at once.
      together(team, [&] { jobs = Job::load(app, request, origin); });
    } catch (const std::exception& error) {
      worst = std::max(worst, complain(app, error, origin));
      start = run_clock();
      continue;
    }
    for (const Job& job : jobs) {
      worst = std::max(worst, run_job(app, request, origin, job, start));
      if (is_interrupted(team)) return worst;
      start = run_clock();
    }
  }
  return worst;
}

}  // namespace

int run(const App& app, int argc, char** argv) {
  const Clock::time_point start = run_clock();
  handle_signals();
  Verdict verdict = Verdict::failure;
  Team* team = nullptr;
  try {
    prepare_standard_streams();
    team = Team::launched();
    if (!leads(team)) silence_standard_streams();
    Request request;
    together(team, [&] {
      request = parse_request(app, {argv + 1, argv + argc}, team);
      request.options.gpu_by_rank = true;
      require_same_work(request);
      if (leads(team) && request.information.empty()) check_destinations(request);
    });
    // Only rank 0 can report an error, so it stays until all are done.
    together(team, [&] { verdict = run_request(app, request, start); });
  } catch (const std::exception& error) {
    verdict = complain(app, error);
  }
  // A launcher reports the first status that is not 0, which should be that of rank 0.
  if (!leads(team)) return 0;
  // 130 and 143 promise that the best result was written, so a failure outranks them.
  const bool stopped = signal_exit_status() != 0 && verdict != Verdict::failure;
  return stopped ? signal_exit_status() : exit_status(verdict);
}

}  // namespace pqqa::cli
