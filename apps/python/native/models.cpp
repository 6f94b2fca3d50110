// Mathematical programs, from arrays or from a file's bytes.

#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/apps/python/native/arrays.hpp"
#include "pqqa/apps/python/native/bindings.hpp"
#include "pqqa/apps/python/native/keywords.hpp"

namespace pqqa::python {
namespace {

void add_variables(MathModel& model, const std::vector<std::string>& names,
                   const Numbers<double>& lows, const Numbers<double>& highs,
                   const Numbers<bool>& are_integers) {
  require_equal_lengths(lows, highs, are_integers);
  for (std::size_t i = 0; i < lows.size(); ++i) {
    std::string name =
        i < names.size() ? names[i] : "x[" + std::to_string(model.variables.size()) + "]";
    model.variables.push_back(
        {std::move(name), lows.data()[i], highs.data()[i], are_integers.data()[i]});
  }
}

void add_rows(MathModel& model, const std::vector<std::string>& names, const Numbers<double>& lows,
              const Numbers<double>& highs) {
  require_equal_lengths(lows, highs);
  for (std::size_t i = 0; i < lows.size(); ++i) {
    std::string name = i < names.size() ? names[i] : "row " + std::to_string(model.rows.size());
    model.rows.push_back({std::move(name), {}, lows.data()[i], highs.data()[i]});
  }
}

/// Row -1 is the objective, and a second variable of -1 makes a linear term.
void add_terms(MathModel& model, const Numbers<Node>& rows, const Numbers<Node>& firsts,
               const Numbers<Node>& seconds, const Numbers<double>& weights) {
  require_equal_lengths(rows, firsts, seconds, weights);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Node row = rows.data()[i];
    MathModel::Sum& sum = row < 0 ? model.objective : model.rows.at(row).sum;
    if (seconds.data()[i] < 0) {
      sum.terms.push_back({firsts.data()[i], weights.data()[i]});
    } else {
      sum.products.push_back({{{firsts.data()[i]}, {seconds.data()[i]}}, weights.data()[i]});
    }
  }
}

nb::tuple describe_variables(const MathModel& model) {
  std::vector<std::string> names;
  std::vector<double> lows;
  std::vector<double> highs;
  for (const MathModel::Variable& variable : model.variables) {
    names.push_back(variable.name);
    lows.push_back(variable.low);
    highs.push_back(variable.high);
  }
  return nb::make_tuple(names, to_numpy(std::move(lows)), to_numpy(std::move(highs)));
}

/// Leaves the model empty.
cli::Task model_task(MathModel& model) {
  const nb::gil_scoped_release released;
  cli::Task task{.objective_name = "objective",
                 .edges = std::ssize(model.rows),
                 .size_words = {"variables", "rows"}};
  auto problem = std::make_unique<ModelProblem>(std::exchange(model, {}));
  task.model = problem.get();
  task.problem = std::move(problem);
  return task;
}

std::pair<MathModel, std::vector<std::string>> model_from_file(const nb::bytes& contents,
                                                               const std::string& name,
                                                               const nb::dict& keywords,
                                                               const std::string& format) {
  const ReadOptions reading = parse_reading(keywords);
  InputFile file{std::string(contents.c_str(), contents.size()), name};
  const nb::gil_scoped_release released;
  auto [model, warnings] = read_model(std::move(file), reading, format);
  return {std::move(model), std::move(warnings)};
}

}  // namespace

void bind_models(nb::module_& module) {
  nb::class_<MathModel>(module, "Model")
      .def(nb::init<>())
      .def_rw("constant", &MathModel::constant)
      .def_rw("maximize", &MathModel::maximize)
      .def("add_variables", add_variables)
      .def("add_rows", add_rows)
      .def("add_terms", add_terms)
      .def("variables", describe_variables)
      .def("into_task", model_task);
  module.def("read_model", model_from_file);
}

}  // namespace pqqa::python
