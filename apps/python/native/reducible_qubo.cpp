#include "pqqa/apps/python/native/reducible_qubo.hpp"

#include "pqqa/problems/reduce/reduced_graph.hpp"

namespace pqqa::python {
namespace {

/// The terms with these couplings and no field. They are 0 where nothing is cut.
QuboTerms without_field(const Graph& couplings, bool spins) {
  QuboTerms terms{couplings, std::vector<double>(couplings.nodes()), spins};
  couplings.for_each_edge([&](Node from, Node to, double weight) {
    if (spins) {
      terms.offset -= weight;
    } else {
      terms.linear[from] -= weight / 2;
      terms.linear[to] -= weight / 2;
    }
  });
  return terms;
}

}  // namespace

std::optional<Reduction> ReducibleQubo::reduce(Control& control) const {
  const QuboTerms as_cut = without_field(terms_.couplings, terms_.spins);
  if (as_cut.linear != terms_.linear) return std::nullopt;
  std::optional<ReducedGraph> reduced = reduce_cut(terms_.couplings, control);
  if (!reduced) return std::nullopt;
  const double per_cut_weight = terms_.spins ? -2 : -0.5;
  return Reduction{
      std::make_unique<Qubo>(without_field(reduced->graph, terms_.spins)), std::move(reduced->kept),
      terms_.offset - as_cut.offset + per_cut_weight * reduced->offset, std::move(reduced->lift)};
}

}  // namespace pqqa::python
