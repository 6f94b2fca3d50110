#include "pqqa/problems/formats/graphs/numbered_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {

Listing read_gset(Source& source) {
  const std::vector<double> counts = source.read_counts();
  if (counts.size() != 2) {
    source.lines.fail("expected the header 'nodes edges', but found {}",
                      excerpt(source.lines.line()));
  }
  NumberedGraph graph(source, counts[0], counts[1]);
  graph.parse_edge_lines();
  return graph.finish();
}

}  // namespace pqqa::formats
