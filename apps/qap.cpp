#include "pqqa/apps/cli/app.hpp"
#include "pqqa/apps/cli/claims.hpp"
#include "pqqa/problems/formats/read_models.hpp"

int main(int argc, char** argv) {
  using namespace pqqa;
  const auto read_tasks = [](InputFile file, const ReadOptions& reading) {
    auto [matrices, warnings] = read_qaplib(std::move(file), reading);
    cli::Tasks tasks{.warnings = std::move(warnings)};
    tasks.contents.push_back({.problem = std::make_unique<QuadraticAssignment>(matrices),
                              .objective_name = "cost",
                              .edges = std::int64_t{matrices.size} * (matrices.size - 1) / 2,
                              .size_words = {"facilities", "pairs"}});
    cli::accept_permutations(tasks.contents.back(), /*may_be_inverse=*/true);
    if (matrices.stated_optimum)
      cli::watch_optimum(tasks.contents.back(), *matrices.stated_optimum);
    return tasks;
  };
  return cli::run(
      {.name = "qap",
       .purpose = "Gives each facility a location, from 0, at a low cost of flow by distance.",
       .example = "nug12.dat --time-limit 5 --output locations.txt",
       .input = "a QAPLIB instance",
       .read_tasks = read_tasks},
      argc, argv);
}
