#include "pqqa/apps/cli/claims.hpp"
#include "pqqa/apps/cli/request.hpp"
#include "pqqa/problems/formats/read_models.hpp"

int main(int argc, char** argv) {
  using namespace pqqa;
  std::string metric = "auto";
  ReadOptions table;
  const auto add_flags = [&](cli::Flags& flags) {
    flags.value("metric", "NAME", metric,
                "the distance between places: exact, globe (km from latitude and longitude), or "
                "TSPLIB's euc_2d, ceil_2d, man_2d, max_2d, att or geo");
    cli::add_table_flags(flags, table);
  };
  const auto read_tasks = [&](InputFile file, const ReadOptions& reading) {
    table.encoding = reading.encoding;
    table.decimal = reading.decimal;
    auto [cities, warnings] = read_tsplib(std::move(file), table, metric);
    cli::Tasks tasks{.warnings = std::move(warnings)};
    cli::Task& task = tasks.contents.emplace_back(
        cli::Task{.objective_name = "length",
                  .edges = std::int64_t{cities.count} * (cities.count - 1) / 2,
                  .size_words = {"cities", "pairs"},
                  .tour_places = cities.places});
    task.problem = std::make_unique<TravellingSalesman>(std::move(cities));
    cli::accept_permutations(task, /*may_be_inverse=*/false);
    return tasks;
  };
  return cli::run(
      {.name = "tsp",
       .purpose = "Finds a short round trip. A solution lists the cities in order, from 0.",
       .example = "berlin52.tsp --time-limit 5 --output tour.txt",
       .input = "a TSPLIB instance, a matrix of distances or a table of coordinates",
       .add_flags = add_flags,
       .read_tasks = read_tasks},
      argc, argv);
}
