#include <cmath>

#include "pqqa/optim/support/index_set.hpp"
#include "pqqa/problems/polish/local_search.hpp"

namespace pqqa {

void flip_descent(const Graph& graph, Labels& sides, Effort& effort) {
  // A gain within rounding error of zero could send the descent in circles.
  constexpr double kRoundingError = 1e-12;
  IndexSet unchecked(graph.nodes());
  for (Node node = 0; node < graph.nodes(); ++node) unchecked.assign(node, true);
  while (unchecked.size() > 0) {
    const Node node = unchecked.items().back();
    if (!effort.proceed(graph.degree(node) + 1)) return;
    unchecked.assign(node, false);
    double gain = 0;
    double size = 0;
    graph.for_each_neighbor(node, [&](Node neighbor, double weight) {
      gain += weight * (1 - 2 * (sides[node] ^ sides[neighbor]));
      size += std::abs(weight);
    });
    if (gain <= kRoundingError * size) continue;
    sides[node] = 1 - sides[node];
    for (const Node neighbor : graph.neighbors(node)) unchecked.assign(neighbor, true);
  }
}

}  // namespace pqqa
