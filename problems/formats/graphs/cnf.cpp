// The reduction from satisfiability to independent set: a node per literal occurrence, joined to
// the rest of its clause and to every opposite literal. The formula is satisfiable if and only if
// some independent set has a node in each clause.

#include <algorithm>
#include <span>

#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/models/clauses.hpp"

namespace pqqa::formats {
namespace {

/// A literal and its node.
using Occurrence = std::pair<std::int64_t, Node>;

/// Calls visit(node, others) for each negated occurrence, with the plain ones of its variable.
template <typename Visit>
void for_each_opposition(const std::vector<Occurrence>& sorted, Visit visit) {
  for (const auto& [literal, node] : sorted) {
    if (literal > 0) break;
    const auto first = std::ranges::lower_bound(sorted, Occurrence(-literal, 0));
    const auto last = std::ranges::lower_bound(sorted, Occurrence(1 - literal, 0));
    visit(node, std::span(first, last));
  }
}

}  // namespace

Listing read_cnf(Source& source) {
  const Formula formula = read_clauses(source);
  Listing listing;
  std::vector<Occurrence> sorted;
  std::vector<Node> clause_end;
  double edges = 0;
  for (const Clause& clause : formula.clauses) {
    if (clause.hard || clause.weight != 1) {
      source.lines.fail("a formula with weights gives no graph; pqqa-maxsat solves it");
    }
    const auto size = static_cast<double>(clause.literals.size());
    source.require_room(listing.nodes + size, 0);
    listing.nodes += static_cast<Node>(clause.literals.size());
    edges += size * (size - 1) / 2;
    for (const Node literal : clause.literals) {
      sorted.emplace_back(literal, static_cast<Node>(sorted.size()));
      clause_end.push_back(listing.nodes);
    }
  }
  std::ranges::sort(sorted);
  for_each_opposition(sorted,
                      [&](Node, auto others) { edges += static_cast<double>(others.size()); });
  source.require_room(listing.nodes, edges);

  listing.edges.reserve(static_cast<std::size_t>(edges));
  for (Node node = 0; node < listing.nodes; ++node) {
    for (Node other = node + 1; other < clause_end[node]; ++other) {
      listing.edges.push_back({node, other});
    }
  }
  for_each_opposition(sorted, [&](Node node, auto others) {
    for (const auto& [literal, other] : others) {
      if (clause_end[node] != clause_end[other]) listing.edges.push_back({node, other});
    }
  });
  return listing;
}

}  // namespace pqqa::formats
