// Solves a task of the command line's kind, and hands its report to Python.

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "pqqa/apps/cli/page/page.hpp"
#include "pqqa/apps/python/native/arrays.hpp"
#include "pqqa/apps/python/native/bindings.hpp"
#include "pqqa/apps/python/native/interruption.hpp"
#include "pqqa/apps/python/native/keywords.hpp"
#include "pqqa/core/search.hpp"

namespace pqqa::python {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// Lets Python's own handlers run now and then, and throws what they raise.
Callback signal_poll() {
  return [next = 0.0](const Progress& progress) mutable {
    constexpr double kPeriod = 0.1;
    if (progress.seconds < next) return Action::proceed;
    next = progress.seconds + kPeriod;
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    return Action::proceed;
  };
}

bool is_main_thread() {
  const nb::module_ threading = nb::module_::import_("threading");
  return threading.attr("current_thread")().is(threading.attr("main_thread")());
}

bool has_default_interrupt() {
  const nb::module_ signals = nb::module_::import_("signal");
  const nb::object standard = signals.attr("default_int_handler");
  return signals.attr("getsignal")(signals.attr("SIGINT")).is(standard);
}

Summary search_without_gil(const Problem& problem, Options options) {
  std::optional<Interruption> interruption;
  if (is_main_thread()) {
    options.callbacks.push_back(signal_poll());
    if (has_default_interrupt()) options.interrupt = &interruption.emplace().flag();
  }
  const nb::gil_scoped_release released;
  Summary summary = search(problem, options);
  // A Ctrl-C that came too late to stop the run must not be lost.
  if (interruption && Interruption::flag()) summary.stop_reason = StopReason::interrupted;
  return summary;
}

nb::dict describe_run(const cli::Report& report) {
  const Summary& summary = *report.run;
  const ModelProblem* model = report.task.model;
  nb::list solutions;
  for (const auto& [labels, score] : summary.solutions) {
    solutions.append(
        nb::make_tuple(model != nullptr ? to_numpy(model->values(labels)) : to_numpy(labels),
                       score.objective, score.feasible));
  }
  nb::list violations;
  for (const auto& [constraint, index, amount] : summary.violations)
    violations.append(nb::make_tuple(constraint, index, amount));
  nb::list conflicts;
  for (const auto& [constraint, share] : summary.conflicts)
    conflicts.append(nb::make_tuple(constraint, share));

  nb::dict outcome;
  outcome["solutions"] = solutions;
  outcome["violations"] = violations;
  outcome["conflicts"] = conflicts;
  outcome["energy"] = summary.energy;
  outcome["bound"] = summary.bound;
  outcome["metrics"] = report.metrics;
  outcome["size"] = cli::format_size(report);
  outcome["rows"] = cli::result_rows(report);
  outcome["json"] = cli::format_json(report);
  return outcome;
}

nb::dict run_task(const cli::Task& task, const std::string& problem, const std::string& instance,
                  const nb::dict& keywords, const std::optional<Numbers<double>>& initial,
                  double spent, bool wants_page) {
  const Clock::time_point start =
      Clock::now() - std::chrono::duration_cast<Clock::duration>(Seconds(spent));
  cli::Report report{.problem = problem, .instance = instance, .task = task, .read_seconds = spent};
  Options options = parse_options(keywords);
  options.clock_start = start;
  if (initial) {
    const std::vector<double> values = copy_of(*initial);
    options.initial =
        task.model != nullptr ? task.model->labels(values) : Labels(values.begin(), values.end());
  }
  if (wants_page) {
    options.trace = [&report, own = options.trace](const Sample& sample) {
      report.trace.push_back(sample);
      if (own) own(sample);
    };
  }

  const Summary& summary = report.run.emplace(search_without_gil(*task.problem, options));
  report.labels = summary.labels;
  report.score = summary.solutions.front().score;
  report.metrics = task.problem->metrics(summary.labels);
  report.violations = summary.violations;
  report.total_seconds = Seconds(Clock::now() - start).count();
  nb::dict outcome = describe_run(report);
  outcome["page"] = wants_page ? std::optional(cli::format_page(report)) : std::nullopt;
  return outcome;
}

void bind_observations(nb::module_& module) {
  nb::class_<Progress>(module, "Progress", "What a callback sees of a run.")
      .def_ro("step", &Progress::step)
      .def_ro("fraction", &Progress::fraction)
      .def_ro("gamma", &Progress::gamma)
      .def_ro("seconds", &Progress::seconds)
      .def_ro("objective", &Progress::objective);
  nb::class_<Snapshot>(module, "Snapshot", "The replicas at one point of an anneal.")
      .def_ro("anneal", &Snapshot::anneal)
      .def_ro("progress", &Snapshot::progress)
      .def_ro("gamma", &Snapshot::gamma)
      .def_ro("entropy", &Snapshot::entropy)
      .def_ro("diversity", &Snapshot::diversity)
      .def_ro("moving", &Snapshot::moving)
      .def_ro("histogram", &Snapshot::histogram);
  nb::class_<Sample>(module, "Sample", "One point of a run's trace.")
      .def_ro("step", &Sample::step)
      .def_ro("seconds", &Sample::seconds)
      .def_ro("best", &Sample::best)
      .def_ro("mean", &Sample::mean)
      .def_ro("spread", &Sample::spread)
      .def_ro("state", &Sample::state);
}

}  // namespace

void bind_runs(nb::module_& module) {
  using nb::arg;
  bind_observations(module);
  nb::class_<cli::Task>(module, "Task")
      .def_rw("names", &cli::Task::names)
      .def("run", run_task, arg("problem"), arg("instance"), arg("keywords"), arg("initial").none(),
           arg("spent"), arg("wants_page"));
}

}  // namespace pqqa::python
