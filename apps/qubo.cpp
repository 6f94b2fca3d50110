#include <fmt/core.h>

#include "pqqa/apps/cli/request.hpp"
#include "pqqa/problems/formats/read_models.hpp"

int main(int argc, char** argv) {
  using namespace pqqa;
  QuboReadOptions qubo;
  ReadOptions table;
  bool maximize = false;
  const auto add_flags = [&](cli::Flags& flags) {
    flags.toggle("maximize", maximize, true, "maximise; the default is to minimise");
    flags.toggle("ising", qubo.ising, true,
                 "the variables are -1 or 1; the diagonal is their field");
    flags.value(
        "format", "NAME", qubo.format,
        "qbsolv, sparse (Biq Mac, OR-Library), mtx, coo (rows of i j value), matrix or json");
    flags.value("pairs", "once|twice", qubo.pairs,
                "how an entry off the diagonal counts; default: as is usual for the format");
    cli::add_table_flags(flags, table);
    cli::add_column_flags(flags, table);
  };
  const auto read_tasks = [&](InputFile file, const ReadOptions& reading) {
    table.encoding = reading.encoding;
    table.decimal = reading.decimal;
    auto [instances, warnings] = read_qubos(std::move(file), qubo, table);
    cli::Tasks tasks{.warnings = std::move(warnings)};
    for (QuboInstance& instance : instances) {
      const QuboTerms& terms = instance.terms;
      tasks.contents.push_back(
          {.problem = std::make_unique<Qubo>(terms, maximize),
           .objective_name = "objective",
           .edges = terms.couplings.edges(),
           .names = std::move(instance.names),
           .convention =
               fmt::format("{} over {}; {} format; entries off the diagonal count {}{}",
                           maximize ? "maximise" : "minimise",
                           terms.spins ? "-1 and 1, written as 0 and 1" : "0 and 1",
                           instance.format, instance.pairs_twice ? "twice" : "once",
                           terms.offset != 0 ? fmt::format("; offset {}", terms.offset) : ""),
           .graph = terms.couplings});
    }
    return tasks;
  };
  return cli::run({.name = "qubo",
                   .purpose = "Minimises a quadratic function of binary variables or spins.",
                   .example = "bqp1000_1.qubo --maximize --time-limit 5 --output x.txt",
                   .input = "a matrix, rows of i j value, or a qbsolv, Biq Mac, OR-Library, Matrix "
                            "Market or\ndimod file",
                   .has_several_per_file = true,
                   .add_flags = add_flags,
                   .read_tasks = read_tasks},
                  argc, argv);
}
