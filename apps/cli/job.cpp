#include "pqqa/apps/cli/job.hpp"

#include <fmt/format.h>

#include "pqqa/apps/cli/destinations.hpp"
#include "pqqa/apps/cli/page/page.hpp"
#include "pqqa/apps/cli/progress_bar.hpp"
#include "pqqa/apps/cli/signals.hpp"
#include "pqqa/apps/cli/streams.hpp"
#include "pqqa/apps/cli/text.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/search.hpp"
#include "pqqa/core/team.hpp"
#include "pqqa/problems/formats/graphs/write_dimacs.hpp"
#include "pqqa/problems/formats/solutions/solution_file.hpp"
#include "pqqa/problems/generators/generate.hpp"

namespace pqqa::cli {
namespace {

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(run_clock() - start).count();
}

void print_warnings(const App& app, const Origin& origin, const std::vector<std::string>& all) {
  for (const std::string& warning : all) {
    write_standard_error(fmt::format("pqqa-{}: warning: {}: {}\n", app.name, printable(origin.name),
                                     printable(warning)));
  }
}

std::vector<Task> read_tasks(const App& app, const Origin& origin, const ReadOptions& reading) {
  if (app.read_tasks) {
    Tasks tasks = app.read_tasks(open_input(origin.name), reading);
    print_warnings(app, origin, tasks.warnings);
    return std::move(tasks.contents);
  }
  Instance instance =
      origin.generated ? Instance{generate(origin.name)} : read_graph(origin.name, reading);
  print_warnings(app, origin, instance.warnings);
  std::vector<Task> tasks;
  Task& task = tasks.emplace_back(app.make_task(instance.graph));
  task.edges = instance.graph.edges();
  task.names = std::move(instance.names);
  task.graph = instance.graph;
  return tasks;
}

}  // namespace

std::vector<Job> Job::load(const App& app, const Request& request, const Origin& origin) {
  std::vector<Task> tasks = read_tasks(app, origin, request.reading);
  const auto count = static_cast<int>(tasks.size());
  if (request.problem && (*request.problem < 1 || *request.problem > count)) {
    throw OptionError("problem",
                      fmt::format("must be from 1 to {}, not {}", count, *request.problem));
  }
  if (count > 1 && !request.problem) {
    require_room_for_several(request,
                             fmt::format("the file's {}; pick one with --problem N", count));
  }
  std::vector<Job> jobs;
  for (int number = 1; number <= count; ++number) {
    if (request.problem.value_or(number) != number) continue;
    Origin own = origin;
    if (count > 1) own.name += fmt::format("#{}", number);
    jobs.push_back({app, request, std::move(own), std::move(tasks[number - 1])});
  }
  return jobs;
}

Job::Job(const App& app, const Request& request, Origin origin, Task task)
    : app_(app), request_(request), origin_(std::move(origin)), task_(std::move(task)) {
  const std::string& solution = request.verify.empty() ? request.initial : request.verify;
  if (solution.empty()) return;
  const Domain domain = task_.problem->domain();
  given_ = task_.read_solution
               ? task_.read_solution(solution)
               : read_solution(solution, domain.variables(), task_.names, domain.values());
  try {
    domain.check(given_);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", solution, error.what()));
  }
}

Report Job::run(Clock::time_point start) const {
  Report report{.problem = app_.name,
                .instance = origin_.name,
                .task = task_,
                .solution_file = request_.verify,
                .lists_solutions = request_.solutions.has_value(),
                .read_seconds = seconds_since(start)};
  if (!request_.save_instance.empty() && leads(request_.options.team)) {
    write_destination(request_.save_instance, format_dimacs(*task_.graph, printable(origin_.name)));
  }
  if (request_.verify.empty()) solve(start, report);
  report.labels = report.run ? report.run->labels : given_;
  report.score = task_.problem->score(report.labels);
  report.metrics = task_.problem->metrics(report.labels);
  if (task_.model != nullptr) report.violations = task_.model->violations(report.labels);
  if (task_.review) print_warnings(app_, origin_, task_.review(report.labels, report.score));
  report.total_seconds = seconds_since(start);
  return report;
}

void Job::write_files(Report& report) const {
  if (const std::string path = solution_path(request_, origin_); !path.empty()) {
    write_destination(path,
                      task_.model != nullptr
                          ? format_values(task_.model->model(), task_.model->values(report.labels))
                          : format_solution(report.labels, task_.names));
    report.solution_file = path;
  }
  if (!request_.trace.empty()) write_destination(request_.trace, format_trace(report.trace));
  if (!request_.report.empty()) write_destination(request_.report, format_page(report));
}

void Job::solve(Clock::time_point start, Report& report) const {
  Options options = request_.options;
  options.clock_start = start;
  options.interrupt = &interrupt_flag();
  options.initial = given_;
  ProgressBar bar;
  if (leads(options.team) && ProgressBar::is_available()) {
    options.callbacks.emplace_back([&bar](const Progress& progress) {
      bar.update(progress);
      return Action::proceed;
    });
  }
  if (leads(options.team) && !(request_.trace.empty() && request_.report.empty())) {
    options.trace = [&report](const Sample& sample) { report.trace.push_back(sample); };
  }
  report.run = search(*task_.problem, options);
  // They must not outlive what they refer to.
  report.run->options.callbacks.clear();
  report.run->options.trace = nullptr;
}

}  // namespace pqqa::cli
