#include "pqqa/problems/multilevel/borders.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace pqqa {

std::vector<Border> find_borders(const Graph& graph, const Labels& labels, Attempt& attempt) {
  constexpr std::int64_t kEdgesPerLook = 4096;
  std::map<std::array<std::int32_t, 2>, Border> by_pair;
  std::int64_t edges = 0;
  bool stopped = false;
  graph.for_each_edge([&](Node from, Node to, double weight) {
    if (edges++ % kEdgesPerLook == 0) stopped = attempt.stopped();
    if (stopped || labels[from] == labels[to]) return;
    const std::array parts{std::min(labels[from], labels[to]), std::max(labels[from], labels[to])};
    Border& border = by_pair[parts];
    border.parts = parts;
    border.nodes.insert(border.nodes.end(), {from, to});
    border.cut += std::abs(weight);
  });
  std::vector<Border> borders;
  for (auto& [parts, border] : by_pair) borders.push_back(std::move(border));
  attempt.random().shuffle(borders);
  return borders;
}

}  // namespace pqqa
