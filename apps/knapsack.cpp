#include "pqqa/apps/cli/app.hpp"
#include "pqqa/apps/cli/claims.hpp"
#include "pqqa/problems/formats/read_models.hpp"

int main(int argc, char** argv) {
  using namespace pqqa;
  std::string format = "auto";
  const auto add_flags = [&](cli::Flags& flags) {
    flags.value(
        "format", "NAME", format,
        "for n items and m constraints: orlib (n m optimum, profits, weights, capacities), "
        "mknap2 (m n, profits, capacities, weights, optimum), optimum-last (n m, profits, "
        "weights, capacities, optimum), pairs (n capacity, rows of profit weight), numbered "
        "(n, rows of item profit weight, capacity) or knappi");
  };
  const auto read_tasks = [&](InputFile file, const ReadOptions& reading) {
    auto [tables, warnings] = read_knapsacks(std::move(file), reading, format);
    cli::Tasks tasks{.warnings = std::move(warnings)};
    for (const KnapsackTable& table : tables) {
      tasks.contents.push_back({.problem = std::make_unique<Knapsack>(table),
                                .objective_name = "profit",
                                .edges = std::ssize(table.capacities),
                                .size_words = {"items", "constraints"}});
      if (table.stated_optimum != 0)
        cli::watch_optimum(tasks.contents.back(), table.stated_optimum);
    }
    return tasks;
  };
  return cli::run({.name = "knapsack",
                   .purpose = "Picks the items of most profit that fit every capacity.",
                   .example = "mknap1.txt --problem 7 --time-limit 5 --output items.txt",
                   .input = "a knapsack in a layout of OR-Library, Pisinger or kplib",
                   .has_several_per_file = true,
                   .add_flags = add_flags,
                   .read_tasks = read_tasks},
                  argc, argv);
}
