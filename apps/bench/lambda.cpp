// Graph problems written as lambdas beside the ready solvers, and what compiling a large model
// costs.

#include <fmt/core.h>
#include <sys/resource.h>

#include <pqqa/pqqa.hpp>

namespace {

using torch::Tensor;

/// A covering model with ten non-zeros per variable. The peak is the process's, so sizes must grow.
void print_compilation(int variables) {
  const Tensor costs = torch::rand({variables}) + 1;
  const Tensor members = torch::randint(variables, {10L * variables}, torch::kLong);
  const auto cover = [&](const Tensor& x) {
    return x.index_select(1, members).view({-1, variables, 10}).sum(2);
  };
  pqqa::Options options{.engine = pqqa::Engine::compiled, .threads = 2, .steps = 1, .replicas = 2};
  const pqqa::Result result = pqqa::solve(
      pqqa::binary(variables), [&](const Tensor& x) { return x.mv(costs); },
      {pqqa::at_least("cover", cover, 1)}, options);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("| {} | {} | {:.2f} | {} |\n", variables, members.numel(),
             result.seconds.total - result.seconds.anneal - result.seconds.polish,
             usage.ru_maxrss / 1024);
}

void print_runs(const std::string& name, const pqqa::Problem& problem, pqqa::Engine engine = {}) {
  std::string objectives;
  std::string note;
  for (const std::uint64_t seed : {1, 2, 3}) {
    const pqqa::Result result =
        pqqa::solve(problem, {.engine = engine, .threads = 2, .seed = seed, .time_limit = 10});
    objectives += result.feasible ? fmt::format(" {}", result.objective) : " none";
    note = result.engine_note;
  }
  fmt::print("| {} |{} | {} |\n", name, objectives, note);
}

/// The edges' first ends, second ends and weights.
std::array<Tensor, 3> edge_tensors(const pqqa::Graph& graph) {
  std::vector<std::int64_t> firsts;
  std::vector<std::int64_t> seconds;
  std::vector<float> weights;
  graph.for_each_edge([&](pqqa::Node from, pqqa::Node to, double weight) {
    firsts.push_back(from);
    seconds.push_back(to);
    weights.push_back(static_cast<float>(weight));
  });
  return {torch::tensor(firsts), torch::tensor(seconds), torch::tensor(weights)};
}

void compare_cuts(const pqqa::Graph& graph) {
  const auto cut = [edges = edge_tensors(graph)](const Tensor& x) {
    return (x.index_select(1, edges[0]) - x.index_select(1, edges[1])).square().mv(edges[2]);
  };
  const pqqa::Model model(pqqa::binary(graph.nodes()), pqqa::maximize(cut));
  print_runs("max cut, `MaxCut`", pqqa::MaxCut(graph));
  print_runs("max cut, lambda", model);
  print_runs("max cut, lambda on autograd", model, pqqa::Engine::autograd);
}

void compare_sets(const pqqa::Graph& graph) {
  const std::array<Tensor, 3> edges = edge_tensors(graph);
  const auto ends = [&](const Tensor& x) {
    return x.index_select(1, edges[0]) + x.index_select(1, edges[1]);
  };
  const auto penalized = [&](const Tensor& x) {
    return x.sum(1) - 2 * (x.index_select(1, edges[0]) * x.index_select(1, edges[1])).sum(1);
  };
  const pqqa::Domain domain = pqqa::binary(graph.nodes());
  const pqqa::Energy size = pqqa::maximize([](const Tensor& x) { return x.sum(1); });
  print_runs("independent set, `MaxIndependentSet`", pqqa::MaxIndependentSet(graph));
  print_runs("independent set, lambda with a constraint",
             pqqa::Model(domain, size, {pqqa::at_most("edge", ends, 1)}));
  print_runs("independent set, lambda with a penalty",
             pqqa::Model(domain, pqqa::maximize(penalized)));
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc > 2) throw std::invalid_argument("usage: ./run bench lambda [GRAPH_FILE]");
  if (argc == 1) {
    fmt::print(
        "| variables | non-zeros | seconds to compile | peak MB |\n| --- | --- | --- | --- |\n");
    for (const int variables : {1000, 100'000, 1'000'000}) print_compilation(variables);
    return 0;
  }
  fmt::print("| problem | objective in 10 s, seeds 1 to 3 | engine note |\n| --- | --- | --- |\n");
  compare_cuts(pqqa::read_graph(argv[1]).graph);
  compare_sets(pqqa::random_regular(10'000, 20));
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
