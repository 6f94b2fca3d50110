#include "../torch_test.hpp"

#include "../finite_differences.hpp"
#include "../small_problems.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/solutions/structure_energy.hpp"

namespace pqqa {
namespace {

using testing::random_graph;
using testing::Weights;

/// Σ term(i, j, weight) over all pairs, where weight is 0 for pairs that are no edge.
template <typename Term>
double over_pairs(const Graph& graph, const Term& term) {
  double sum = 0;
  for (Node i = 0; i < graph.nodes(); ++i) {
    std::vector<double> row(graph.nodes());
    graph.for_each_neighbor(i, [&](Node j, double weight) { row[j] = weight; });
    for (Node j = 0; j < i; ++j) sum += term(i, j, row[j]);
  }
  return sum;
}

struct Expected {
  double energy;
  double objective;
  bool feasible;
};

/// Holds the tensor expression, the structure and the score against the definition, everywhere.
void check_everywhere(const Problem& problem,
                      const std::function<Expected(const Labels&)>& define) {
  const Domain domain = problem.domain();
  const Structure structure = *problem.structure();
  std::vector<torch::Tensor> rows;
  std::vector<double> energies;
  int wrong = 0;
  testing::for_each_labelling(domain, [&](const Labels& labels) {
    const Expected expected = define(labels);
    const Score score = problem.score(labels);
    wrong += std::abs(score.objective - expected.objective) > 1e-9 ||
             score.feasible != expected.feasible ||
             std::abs(structure_energy(structure, domain, labels) - expected.energy) > 1e-9;
    rows.push_back(to_tensor(labels));
    energies.push_back(expected.energy);
  });
  CHECK(wrong == 0);
  const torch::Tensor x = encode(domain, torch::stack(rows));
  const torch::Tensor expected = torch::tensor(energies, torch::kDouble);
  CHECK((problem.energy(x) - expected).abs().max().item<double>() < 1e-3);
  CHECK((problem.energy(x.to(torch::kDouble)) - expected).abs().max().item<double>() < 1e-9);
}

Expected node_set(const Graph& graph, const Labels& x, bool edges_forbidden, double penalty) {
  double weight = 0;
  for (Node i = 0; i < graph.nodes(); ++i) weight += x[i] * graph.node_weight(i);
  const double violations = over_pairs(graph, [&](Node i, Node j, double edge) {
    const bool forbidden = (edge != 0) == edges_forbidden;
    return forbidden * x[i] * x[j] * std::sqrt(graph.node_weight(i) * graph.node_weight(j));
  });
  return {penalty * violations - weight, weight, violations == 0};
}

double cut(const Graph& graph, const Labels& x) {
  return over_pairs(graph, [&](Node i, Node j, double weight) { return weight * (x[i] != x[j]); });
}

}  // namespace

TEST_CASE("the independent set and clique energies match their definitions") {
  for (const Weights weights : {Weights::none, Weights::nodes}) {
    for (const double density : {0.2, 0.7}) {
      const Graph graph = random_graph(9, density, weights, 1);
      check_everywhere(MaxIndependentSet(graph, 1.5),
                       [&](const Labels& x) { return node_set(graph, x, true, 1.5); });
      check_everywhere(MaxClique(graph, 3),
                       [&](const Labels& x) { return node_set(graph, x, false, 3); });
    }
  }
}

TEST_CASE("a sparse graph's clique structure holds the graph itself, not its complement") {
  const Graph graph = random_graph(200, 0.05, Weights::none, 1);
  CHECK(MaxClique(graph).structure()->pattern == graph.adjacency());
}

TEST_CASE("the cut and colouring energies match their definitions") {
  for (const Weights weights : {Weights::none, Weights::edges}) {
    const Graph graph = random_graph(7, 0.5, weights, 2);
    check_everywhere(MaxCut(graph), [&](const Labels& x) {
      return Expected{-cut(graph, x), cut(graph, x), true};
    });
    check_everywhere(Coloring(graph, 3), [&](const Labels& x) {
      const double conflicts =
          over_pairs(graph, [&](Node i, Node j, double w) { return w != 0 && x[i] == x[j]; });
      return Expected{conflicts, conflicts, conflicts == 0};
    });
  }
}

TEST_CASE("the partition energy matches its definition") {
  for (const Weights weights : {Weights::none, Weights::both}) {
    const Graph graph = random_graph(7, 0.5, weights, 3);
    check_everywhere(*Partition(graph, 3, 0.25).with_penalty(0.7), [&](const Labels& x) {
      std::vector<double> loads(3);
      for (Node i = 0; i < 7; ++i) loads[x[i]] += graph.node_weight(i);
      const double share = (loads[0] + loads[1] + loads[2]) / 3;
      Expected expected{cut(graph, x), cut(graph, x), true};
      for (const double load : loads) {
        expected.energy += 0.7 * (load - share) * (load - share);
        expected.feasible = expected.feasible && load <= std::floor(1.25 * std::ceil(share));
      }
      return expected;
    });
  }
}

TEST_CASE("every energy's gradient matches finite differences") {
  torch::manual_seed(1);
  for (const testing::Named& named : testing::all_problems(8, 4)) {
    CAPTURE(named.name);
    const Domain domain = named.problem->domain();
    const torch::Tensor x =
        domain.is_binary() ? torch::rand({2, 8}) : torch::rand({2, 8, domain.values()});
    CHECK(testing::gradient_error(
              [&](const torch::Tensor& at) { return named.problem->energy(at); }, x) < 1e-5);
    // Floats go through the vector kernel, doubles through LibTorch's own operations.
    const torch::Tensor exact = energy_gradient(*named.problem, x.to(torch::kDouble));
    CHECK((energy_gradient(*named.problem, x) - exact).abs().max().item<double>() < 1e-4);
  }
}

}  // namespace pqqa
