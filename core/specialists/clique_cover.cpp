#include <algorithm>

#include "pqqa/core/specialists/sets.hpp"

namespace pqqa {
namespace {

using Cover = std::vector<std::vector<Node>>;

Cover grow_cliques(const Adjacency& conflicts, double& work) {
  Cover cliques;
  std::vector<bool> is_covered(conflicts.nodes());
  std::vector<Node> links(conflicts.nodes());
  std::vector<Node> open;
  const auto add_links = [&](Node node, Node change) {
    for (const Node neighbor : conflicts.row(node)) links[neighbor] += change;
    work -= 2 * static_cast<double>(conflicts.row(node).size());
  };
  for (Node root = 0; root < conflicts.nodes(); ++root) {
    if (is_covered[root]) continue;
    if (work < 0) return {};
    std::vector<Node>& clique = cliques.emplace_back(1, root);
    for (const Node neighbor : conflicts.row(root)) {
      if (!is_covered[neighbor]) open.push_back(neighbor);
    }
    for (const Node node : open) add_links(node, 1);
    // The node that keeps the most candidates open comes next.
    while (!open.empty()) {
      const Node next = *std::ranges::max_element(open, {}, [&](Node node) { return links[node]; });
      clique.push_back(next);
      work -= 20 * static_cast<double>(open.size());
      std::erase_if(open, [&](Node node) {
        const bool closes = !std::ranges::binary_search(conflicts.row(next), node);
        if (closes) add_links(node, -1);
        return closes;
      });
    }
    for (const Node node : clique) is_covered[node] = true;
  }
  return cliques;
}

/// Takes the nodes clique by clique, and puts each in the largest new clique that it fits. That
/// never needs more cliques, and undoes those that straddle two natural ones.
Cover regroup(const Adjacency& conflicts, const Cover& old) {
  Cover cliques;
  std::vector<Node> clique_of(conflicts.nodes(), -1);
  std::vector<std::size_t> links;
  for (const std::vector<Node>& members : old) {
    for (const Node node : members) {
      Node chosen = -1;
      links.assign(cliques.size(), 0);
      for (const Node neighbor : conflicts.row(node)) {
        const Node clique = clique_of[neighbor];
        if (clique >= 0 && ++links[clique] == cliques[clique].size() &&
            (chosen < 0 || links[clique] > links[chosen]))
          chosen = clique;
      }
      clique_of[node] = chosen >= 0 ? chosen : static_cast<Node>(cliques.size());
      (chosen >= 0 ? cliques[chosen] : cliques.emplace_back()).push_back(node);
    }
  }
  return cliques;
}

}  // namespace

Cover cover_by_cliques(const Adjacency& conflicts, double work) {
  constexpr int kPatience = 8;
  Cover cliques = grow_cliques(conflicts, work);
  Random random(0);
  for (int in_vain = 0; in_vain < kPatience && work > 0 && !cliques.empty(); ++in_vain) {
    const std::size_t before = cliques.size();
    random.shuffle(cliques);
    cliques = regroup(conflicts, cliques);
    work -= 3 * static_cast<double>(conflicts.arcs());
    if (cliques.size() < before) in_vain = -1;
  }
  return cliques;
}

}  // namespace pqqa
