#include "pqqa/core/solutions/node_sets.hpp"

#include <algorithm>
#include <cmath>

namespace pqqa {

double typical_weight(const std::vector<double>& weights) {
  double sum = 0;
  double count = 0;
  for (const double weight : weights) {
    sum += std::max(weight, 0.0);
    count += weight > 0 ? 1 : 0;
  }
  return count > 0 ? sum / count : 1;
}

Structure set_structure(const std::shared_ptr<const Adjacency>& conflicts,
                        const std::vector<double>& weights, double coupling) {
  Structure structure{.pattern = conflicts, .coupling = coupling};
  std::vector<double> roots = weights;
  for (double& root : roots) root = std::sqrt(std::max(root, 0.0));
  for (Node node = 0; node < conflicts->nodes(); ++node) {
    structure.linear.push_back(-weight_at(weights, node));
    if (roots.empty()) continue;
    for (const Node neighbor : conflicts->row(node))
      structure.weights.push_back(roots[node] * roots[neighbor]);
  }
  return structure;
}

const tuning::SetRegime& set_regime(const Adjacency& conflicts) {
  if (conflicts.nodes() <= tuning::kLargeSetGraph) return tuning::kSmallSets;
  return conflicts.arcs() >= tuning::kDenseDegree * conflicts.nodes() ? tuning::kLargeDenseSets
                                                                      : tuning::kLargeSparseSets;
}

double set_polish_share(Node nodes) {
  return tuning::kSetPolishShare * std::min(1.0, tuning::kLargestWalkedGraph / std::max(nodes, 1));
}

std::vector<Node> members_by_merit(const Adjacency& pattern, const std::vector<double>& weights,
                                   const Labels& members,
                                   const std::function<Node(Node links, Node size)>& violations) {
  const auto size = static_cast<Node>(std::count(members.begin(), members.end(), 1));
  std::vector<Node> order;
  std::vector<std::pair<double, Node>> violators;
  for (Node node = 0; node < pattern.nodes(); ++node) {
    if (members[node] == 0) continue;
    Node links = 0;
    for (const Node neighbor : pattern.row(node)) links += members[neighbor];
    if (const Node count = violations(links, size); count > 0) {
      violators.emplace_back(-weight_at(weights, node) / count, node);
    } else {
      order.push_back(node);
    }
  }
  std::sort(violators.begin(), violators.end());
  for (const auto& [merit, node] : violators) order.push_back(node);
  return order;
}

void make_maximal_set(const Adjacency& conflicts, const std::vector<double>& weights,
                      Labels& members) {
  std::vector<bool> barred(conflicts.nodes());
  const auto admit = [&](Node node) {
    members[node] = !barred[node] && weight_at(weights, node) > 0 ? 1 : 0;
    if (members[node] == 0) return;
    barred[node] = true;
    for (const Node neighbor : conflicts.row(node)) barred[neighbor] = true;
  };
  for (const Node node :
       members_by_merit(conflicts, weights, members, [](Node links, Node) { return links; })) {
    admit(node);
  }
  for (Node node = 0; node < conflicts.nodes(); ++node) {
    if (!barred[node]) admit(node);
  }
}

}  // namespace pqqa
