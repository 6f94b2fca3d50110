#pragma once

#include <span>
#include <vector>

#include "pqqa/core/formula/space.hpp"
#include "pqqa/optim/support/lists.hpp"

namespace pqqa::compiled {

/// A term as one of its factors sees it: the target's sum holds weight × that factor × other.
struct Edge {
  Index target;
  Index other;
  double weight;
};

/// All products between two dials of a permutation that go into one unit, as a table.
struct Link {
  std::int32_t other;  // dial
  Index target;
  std::int32_t own_stride;
  std::int32_t other_stride;
  const double* table;
  double scale;
};

/// A formula read backwards: for each node, what a change of it touches.
struct Network {
  /// The space must outlive the network.
  explicit Network(const Space& searched);

  const Space& space;

  // By node. A sink is a unit that only the objective or a row reads.
  Lists<Edge> to_sinks;
  Lists<Edge> to_inner;
  Lists<Index> to_maxima;
  std::vector<double> costs;         // its linear weight in the objective
  std::vector<std::int32_t> levels;  // 0 for a sink, and else above all that it reads

  /// The objective's products of two inputs, in the order of `other`. They are kept as fields, so
  /// that a move which is not made need not read them. An input with many has one for every input.
  Lists<Edge> couplings;
  Lists<Link> links;  // by dial

  /// The maxima that the objective wants lower.
  std::vector<Index> peaks;

  [[nodiscard]] double coupling(Index first, Index second) const;

 private:
  std::vector<std::vector<double>> tables_;
};

}  // namespace pqqa::compiled
