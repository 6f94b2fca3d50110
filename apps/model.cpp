#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/problems/formats/read_model.hpp"

namespace {

using namespace pqqa;

/// Warns of a value so large that the objective may have no end.
void look_for_runaway(const MathModel& model, const std::vector<double>& values,
                      std::vector<std::string>& warnings) {
  constexpr double kRunaway = 1e11;
  const auto largest =
      std::ranges::max_element(values, {}, [](double value) { return std::abs(value); });
  const MathModel::Variable& variable = model.variables[largest - values.begin()];
  if (std::abs(*largest) >= kRunaway && std::isinf(*largest > 0 ? variable.high : variable.low))
    warnings.push_back(
        fmt::format("'{}' is {:.3g}; the model may be unbounded", variable.name, *largest));
}

cli::Task make_task(MathModel model, const ReadOptions& reading) {
  auto owned = std::make_unique<ModelProblem>(std::move(model));
  const ModelProblem* problem = owned.get();
  const auto warnings = std::make_shared<std::vector<std::string>>();
  return {.problem = std::move(owned),
          .objective_name = "objective",
          .edges = std::ssize(problem->model().rows),
          .size_words = {"variables", "rows"},
          .convention = problem->maximizes() ? "maximise" : "minimise",
          .read_solution =
              [=](const std::string& path) {
                auto loaded = read_values(open_input(path), problem->model(), reading);
                *warnings = std::move(loaded.warnings);
                try {
                  return problem->labels(loaded.contents);
                } catch (const InputError& error) {
                  throw InputError(fmt::format("{}: {}", path, error.what()));
                }
              },
          .review =
              [=](const Labels& labels, const Score& /*score*/) {
                look_for_runaway(problem->model(), problem->values(labels), *warnings);
                return *warnings;
              },
          .model = problem};
}

}  // namespace

int main(int argc, char** argv) {
  std::string format = "auto";
  const auto add_flags = [&](cli::Flags& flags) {
    flags.value("format", "NAME", format, "lp, mps, fixed-mps or opb; default: by the content");
  };
  const auto read_tasks = [&](InputFile file, const ReadOptions& reading) {
    auto [model, warnings] = read_model(std::move(file), reading, format);
    cli::Tasks tasks{.warnings = std::move(warnings)};
    tasks.contents.push_back(make_task(std::move(model), reading));
    return tasks;
  };
  return cli::run(
      {.name = "model",
       .purpose = "Solves a model with binary, integer and real variables, and perhaps products.",
       .example = "plan.mps.gz --time-limit 10 --output plan.sol",
       .input = "an LP, MPS or OPB file",
       .add_flags = add_flags,
       .read_tasks = read_tasks},
      argc, argv);
}
