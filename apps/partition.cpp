#include "pqqa/problems/partition.hpp"

#include <set>

#include "pqqa/apps/cli/app.hpp"

int main(int argc, char** argv) {
  using namespace pqqa;
  int parts = 2;
  double imbalance = 0.03;
  const auto add_flags = [&](cli::Flags& flags) {
    flags.value("parts", "K", parts, "number of parts (default 2)");
    flags.value("imbalance", "X", imbalance,
                "no part outweighs (1 + X) * ceil(total weight / K); default 0.03");
  };
  const auto make_task = [&](const Graph& graph) {
    cli::Task task{std::make_unique<Partition>(graph, parts, imbalance),
                   "cut",
                   {{"parts", parts}, {"imbalance", imbalance}}};
    task.review = [&](const Labels& labels, const Score& /*score*/) {
      const bool uses_all = std::ssize(std::set(labels.begin(), labels.end())) == parts;
      return std::vector<std::string>(uses_all ? 0 : 1, "a part is empty, which is not feasible");
    };
    return task;
  };
  return cli::run({.name = "partition",
                   .purpose = "Splits the nodes into even parts with little edge weight between.",
                   .example = "--generate ba:n=5000,m=2 --parts 4 --output parts.txt",
                   .uses_edge_weights = true,
                   .uses_node_weights = true,
                   .has_penalty = true,
                   .add_flags = add_flags,
                   .make_task = make_task},
                  argc, argv);
}
