// Any bytes must give a valid graph or an InputError, and what is read must survive being written.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <string>

#include "pqqa/optim/error.hpp"
#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/graphs/write_dimacs.hpp"
#include "pqqa/problems/formats/read_model.hpp"
#include "pqqa/problems/formats/solutions/permutation_file.hpp"
#include "pqqa/problems/formats/solutions/solution_file.hpp"

/// Stands in for the real guard: a tiny machine keeps each run short, and tests the refusals.
void pqqa::require_memory(double bytes, std::string_view what) {
  if (!(bytes < 2e5)) throw InputError(std::string(what));
}

namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

/// The last byte picks the options, so that a seed file stays readable.
pqqa::ReadOptions options_for(unsigned char choice) {
  constexpr std::array kFormats{"dimacs", "dimacs-binary", "gset",    "metis",  "mtx",
                                "konect", "csv",           "cnf",     "matrix", "adjlist",
                                "sif",    "tgf",           "graphml", "gml",    "json"};
  pqqa::ReadOptions options;
  if (choice < 0x80) return options;
  options.uses_edge_weights = options.uses_node_weights = (choice & 0x40) == 0;
  const unsigned low = choice & 7U;
  switch (choice >> 3 & 7) {
    case 0:
      options.format = kFormats[(low + (options.uses_edge_weights ? 0 : 8)) % kFormats.size()];
      break;
    case 1:
      options.header = low % 2 == 0 ? "yes" : "no";
      break;
    case 2:
      options.decimal = low % 2 == 0 ? "point" : "comma";
      break;
    case 3:
      options.weight_column = low == 0 ? "none" : std::to_string(low);
      break;
    case 4:
      options.source_column = low == 0 ? "from" : std::to_string(low);
      break;
    case 5:
      options.repeated_edges = low % 2 == 0 ? "sum" : "min";
      break;
    case 6:
      options.delimiter = low % 2 == 0 ? "space" : "tab";
      break;
    default:
      options.encoding = low % 2 == 0 ? "utf-8" : "latin1";
  }
  return options;
}

void check(const pqqa::Instance& instance) {
  const pqqa::Graph& graph = instance.graph;
  for (pqqa::Node node = 0; node < graph.nodes(); ++node) {
    const auto row = graph.neighbors(node);
    require(std::adjacent_find(row.begin(), row.end(), std::greater_equal()) == row.end());
    for (const pqqa::Node other : row) require(other != node && graph.adjacent(other, node));
  }
  if (graph.nodes() > 100 || graph.edges() > 100) return;

  const pqqa::Graph again = pqqa::parse_graph(pqqa::format_dimacs(graph), "again").graph;
  require(again.adjacency()->targets == graph.adjacency()->targets);
  require(again.arc_weights() == graph.arc_weights());
  require(again.node_weights() == graph.node_weights());

  pqqa::Labels labels;
  for (pqqa::Node node = 0; node < graph.nodes(); ++node) labels.push_back(node % 3);
  const std::string solution = pqqa::format_solution(labels, instance.names);
  require(pqqa::parse_solution(solution, "again", graph.nodes(), instance.names, 3) == labels);
}

void check(const pqqa::GivenPermutation& given, pqqa::Node size) {
  require(std::ssize(given.labels) == size);
  require(std::ranges::min(given.labels) >= 0 && std::ranges::max(given.labels) <= size);
}

void check(const pqqa::QuboInstance& qubo) {
  require(std::ssize(qubo.terms.linear) == qubo.terms.couplings.nodes());
  require(qubo.names.empty() || qubo.names.size() == qubo.terms.linear.size());
}

void check(const pqqa::KnapsackTable& table) {
  require(table.weights.size() == table.profits.size() * table.capacities.size());
}

void check(const pqqa::Cities& cities) {
  require(cities.count > 0 && std::ssize(cities.distances) == cities.count * cities.count);
}

void check(const pqqa::MathModel& model) {
  std::vector<double> values;
  for (std::size_t i = 0; i < model.variables.size(); ++i)
    values.push_back(static_cast<double>(i) / 3);
  try {
    model.validate();
    require(pqqa::read_values({pqqa::format_values(model, values), "again"}, model).contents ==
            values);
  } catch (const pqqa::InputError&) {
    require(false);
  }
}

template <typename Read>
void allow_refusal(const Read& read) {
  try {
    read();
  } catch (const pqqa::InputError&) {
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const std::string bytes(data, data + size - 1);
  const std::vector<std::string> names{"a", "b", "7"};
  allow_refusal([&] {
    pqqa::parse_solution(bytes, "input", 3, size % 2 == 0 ? names : std::vector<std::string>(), 2);
  });
  allow_refusal([&] { check(pqqa::read_permutation({bytes, "input"}, 4), 4); });
  allow_refusal([&] { check(pqqa::read_qubos({bytes, "input"}).contents.at(0)); });
  allow_refusal([&] { pqqa::read_formula({bytes, "input"}); });
  allow_refusal([&] { check(pqqa::read_knapsacks({bytes, "input"}).contents.at(0)); });
  allow_refusal([&] { check(pqqa::read_tsplib({bytes, "input"}).contents); });
  allow_refusal([&] { pqqa::read_qaplib({bytes, "input"}); });
  allow_refusal([&] { check(pqqa::read_model({bytes, "input"}).contents); });
  allow_refusal([&] {
    pqqa::read_values({bytes, "input"}, {.variables = {{"a"}, {"b"}, {"x1"}}});
  });
  pqqa::Instance instance;
  try {
    instance = pqqa::parse_graph(bytes, "input", options_for(data[size - 1]));
  } catch (const pqqa::InputError&) {
    return 0;
  }
  check(instance);
  return 0;
}
