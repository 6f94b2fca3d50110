#include "pqqa/problems/multilevel/assignment.hpp"

namespace pqqa {

std::vector<double> part_loads(const Graph& graph, int parts, const Labels& labels) {
  std::vector<double> loads(parts);
  for (Node node = 0; node < graph.nodes(); ++node) loads[labels[node]] += graph.node_weight(node);
  return loads;
}

std::vector<Node> part_sizes(int parts, const Labels& labels) {
  std::vector<Node> sizes(parts);
  for (const std::int32_t part : labels) ++sizes[part];
  return sizes;
}

Assignment::Assignment(const Graph& graph, int parts, double capacity, Labels& labels)
    : graph_(graph),
      capacity_(capacity),
      labels_(labels),
      loads_(parts),
      members_(part_sizes(parts, labels)),
      links_(parts) {
  const std::vector<double> loads = part_loads(graph, parts, labels);
  for (std::int32_t part = 0; part < parts; ++part) add_load(part, loads[part]);
}

std::int32_t Assignment::lightest_part() const {
  return static_cast<std::int32_t>(std::min_element(loads_.begin(), loads_.end()) - loads_.begin());
}

void Assignment::add_load(std::int32_t part, double weight) {
  overload_ -= std::max(loads_[part] - capacity_, 0.0);
  overloaded_parts_ -= overloaded(part) ? 1 : 0;
  loads_[part] += weight;
  overload_ += std::max(loads_[part] - capacity_, 0.0);
  overloaded_parts_ += overloaded(part) ? 1 : 0;
}

void Assignment::move(Node node, std::int32_t part) {
  --members_[labels_[node]];
  ++members_[part];
  add_load(std::exchange(labels_[node], part), -graph_.node_weight(node));
  add_load(part, graph_.node_weight(node));
}

std::optional<Assignment::Move> Assignment::best_move(Node node, bool must_fit, std::int32_t also) {
  const std::int32_t own = labels_[node];
  if (members_[own] == 1) return std::nullopt;
  double inside = 0;
  linked_.clear();
  if (also >= 0 && also != own) linked_.push_back(also);
  graph_.for_each_neighbor(node, [&](Node neighbor, double weight) {
    const std::int32_t part = labels_[neighbor];
    if (part == own) {
      inside += weight;
      return;
    }
    if (links_[part] == 0) linked_.push_back(part);
    links_[part] += weight;
  });
  std::optional<Move> best;
  for (const std::int32_t part : linked_) {
    const double gain = links_[part] - inside;
    if (must_fit && !fits(node, part)) continue;
    if (!best || gain > best->gain || (gain == best->gain && loads_[part] < loads_[best->part])) {
      best = {gain, part};
    }
  }
  for (const std::int32_t part : linked_) links_[part] = 0;
  return best;
}

}  // namespace pqqa
