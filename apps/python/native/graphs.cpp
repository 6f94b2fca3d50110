// Graphs and QUBOs, from arrays or from a file's bytes.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/apps/python/native/arrays.hpp"
#include "pqqa/apps/python/native/bindings.hpp"
#include "pqqa/apps/python/native/keywords.hpp"
#include "pqqa/apps/python/native/reducible_qubo.hpp"
#include "pqqa/optim/support/parallel.hpp"
#include "pqqa/problems/clique.hpp"
#include "pqqa/problems/fewest_colors.hpp"
#include "pqqa/problems/maxcut.hpp"
#include "pqqa/problems/mis.hpp"
#include "pqqa/problems/partition.hpp"

namespace pqqa::python {
namespace {

using Words = std::vector<std::string>;

/// Without weights, a pair that is listed twice still weighs 1.
Graph graph_from_arrays(Node nodes, const Numbers<Node>& tails, const Numbers<Node>& heads,
                        const std::optional<Numbers<double>>& weights) {
  require_equal_lengths(tails, heads);
  if (weights) require_equal_lengths(tails, *weights);
  const nb::gil_scoped_release released;
  std::vector<Edge> edges(tails.size());
  for (std::size_t i = 0; i < edges.size(); ++i)
    edges[i] = {tails.data()[i], heads.data()[i], weights ? weights->data()[i] : 1};
  const Graph graph(nodes, edges, {}, available_threads());
  return weights || graph.arc_weights().empty() ? graph : Graph(*graph.adjacency());
}

Graph with_node_weights(const Graph& graph, const Numbers<double>& weights) {
  return Graph(*graph.adjacency(), graph.arc_weights(), copy_of(weights));
}

std::tuple<Graph, Words, Words> graph_from_file(const nb::bytes& contents, const std::string& name,
                                                const nb::dict& keywords, bool uses_edge_weights,
                                                bool uses_node_weights) {
  ReadOptions reading = parse_reading(keywords);
  reading.uses_edge_weights = uses_edge_weights;
  reading.uses_node_weights = uses_node_weights;
  reading.threads = available_threads();
  std::string bytes(contents.c_str(), contents.size());
  const nb::gil_scoped_release released;
  Instance instance = parse_graph(std::move(bytes), name, reading);
  return {instance.graph, std::move(instance.names), std::move(instance.warnings)};
}

template <typename Solved, typename... Extra>
cli::Task graph_task(const Graph& graph, const char* objective, Metrics settings, Extra... extra) {
  const nb::gil_scoped_release released;
  return {.problem = std::make_unique<Solved>(graph, extra...),
          .objective_name = objective,
          .settings = std::move(settings),
          .edges = graph.edges(),
          .graph = graph};
}

template <typename Solved, typename... Extra>
cli::Task qubo_task(const QuboTerms& terms, Extra... extra) {
  const nb::gil_scoped_release released;
  return {.problem = std::make_unique<Solved>(terms, extra...),
          .objective_name = "objective",
          .edges = terms.couplings.edges(),
          .size_words = {"variables", "couplings"},
          .graph = terms.couplings};
}

nb::tuple qubos_from_file(const nb::bytes& contents, const std::string& name,
                          const nb::dict& keywords, const std::string& format,
                          const std::string& pairs, bool ising) {
  const ReadOptions reading = parse_reading(keywords);
  InputFile file{std::string(contents.c_str(), contents.size()), name};
  Loaded<std::vector<QuboInstance>> loaded;
  {
    const nb::gil_scoped_release released;
    loaded = read_qubos(std::move(file), {format, pairs, ising}, reading);
  }
  nb::list instances;
  for (const auto& instance : loaded.contents) {
    const QuboTerms& terms = instance.terms;
    instances.append(nb::make_tuple(Graph(terms.couplings), to_numpy(terms.linear), terms.spins,
                                    terms.offset, instance.names));
  }
  return nb::make_tuple(instances, loaded.warnings);
}

}  // namespace

void bind_graphs(nb::module_& module) {
  using nb::arg;
  nb::class_<Graph>(module, "Graph")
      .def_prop_ro("nodes", &Graph::nodes)
      .def("with_node_weights", with_node_weights);
  module.def("graph", graph_from_arrays, arg("nodes"), arg("tails"), arg("heads"),
             arg("weights").none());
  module.def("read_graph", graph_from_file);
  module.def("read_qubos", qubos_from_file);

  module.def("maxcut", [](const Graph& graph) { return graph_task<MaxCut>(graph, "cut", {}); });
  module.def("mis", [](const Graph& graph) {
    return graph_task<MaxIndependentSet>(graph, "set weight", {});
  });
  module.def("clique",
             [](const Graph& graph) { return graph_task<MaxClique>(graph, "clique weight", {}); });
  module.def("partition", [](const Graph& graph, int parts, double imbalance) {
    return graph_task<Partition>(graph, "cut", {{"parts", parts}, {"imbalance", imbalance}}, parts,
                                 imbalance);
  });
  module.def("coloring", [](const Graph& graph, int colors) {
    return graph_task<Coloring>(graph, "conflicts", {{"colors", colors}}, colors);
  });
  module.def("fewest_colors",
             [](const Graph& graph) { return graph_task<FewestColors>(graph, "colors", {}); });
  module.def("qubo", [](const Graph& couplings, const Numbers<double>& linear, bool spins,
                        double offset, bool maximize) {
    return qubo_task<Qubo>({couplings, copy_of(linear), spins, offset}, maximize);
  });
  module.def("reducible_qubo",
             [](const Graph& couplings, const Numbers<double>& linear, bool spins, double offset) {
               return qubo_task<ReducibleQubo>({couplings, copy_of(linear), spins, offset});
             });
}

}  // namespace pqqa::python
