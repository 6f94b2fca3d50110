#include <fmt/core.h>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/problems/formats/read_models.hpp"

int main(int argc, char** argv) {
  using namespace pqqa;
  const auto read_tasks = [](InputFile file, const ReadOptions& reading) {
    auto [formula, warnings] = read_formula(std::move(file), reading);
    const std::int64_t clauses = std::ssize(formula.clauses);
    cli::Tasks tasks{.warnings = std::move(warnings)};
    auto problem = std::make_unique<MaxSat>(std::move(formula));
    const auto review = [&maxsat = *problem](const Labels& labels, const Score& score) {
      std::vector<std::string> remarks;
      if (score.objective < 0x1p53) return remarks;
      const std::optional<std::uint64_t> exact = maxsat.exact_cost(labels);
      remarks.push_back(fmt::format(
          "above 2^53 the search may take close costs for equal, and the objective is rounded{}",
          exact ? fmt::format("; the exact cost is {}", *exact) : ""));
      return remarks;
    };
    tasks.contents.push_back({.problem = std::move(problem),
                              .objective_name = "cost",
                              .edges = clauses,
                              .size_words = {"variables", "clauses"},
                              .review = review});
    return tasks;
  };
  return cli::run(
      {.name = "maxsat",
       .purpose = "Satisfies the hard clauses, and leaves little soft weight unsatisfied.",
       .example = "formula.wcnf --time-limit 10 --output values.txt",
       .input = "a formula in CNF or WCNF",
       .read_tasks = read_tasks},
      argc, argv);
}
