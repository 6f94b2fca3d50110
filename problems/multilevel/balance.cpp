#include "pqqa/problems/multilevel/balance.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"

namespace pqqa {
namespace {

/// Depth-first search over `order`. Each node tries its `preferred` part, if there is one, and
/// then the others from the lightest up; parts of equal load are interchangeable.
std::optional<Labels> pack(const Graph& graph, int parts, double capacity,
                           const std::vector<Node>& order, const Labels& preferred) {
  constexpr std::int64_t kSpareWork = 4'000'000;
  constexpr double kUntried = -2;
  constexpr double kOnlyPreferredTried = -1;
  const double slack = capacity * parts - total_node_weight(graph);
  const double lightest = graph.node_weight(order.back());
  Labels labels(graph.nodes());
  std::vector<double> loads(parts);
  std::vector<double> last_load_tried(order.size() + 1, kUntried);

  const auto next_part = [&](std::size_t depth) -> std::int32_t {
    const double weight = graph.node_weight(order[depth]);
    double& tried = last_load_tried[depth];
    if (tried == kUntried) {
      double wasted = 0;
      for (const double load : loads) wasted += capacity - load < lightest ? capacity - load : 0;
      if (wasted > slack) return -1;
      tried = kOnlyPreferredTried;
      if (!preferred.empty() && loads[preferred[order[depth]]] + weight <= capacity) {
        return preferred[order[depth]];
      }
    }
    std::int32_t chosen = -1;
    for (std::int32_t part = 0; part < parts; ++part) {
      if (loads[part] <= tried || loads[part] + weight > capacity) continue;
      if (!preferred.empty() && part == preferred[order[depth]]) continue;
      if (chosen < 0 || loads[part] < loads[chosen]) chosen = part;
    }
    if (chosen >= 0) tried = loads[chosen];
    return chosen;
  };

  std::size_t depth = 0;
  for (std::int64_t work = kSpareWork / parts + graph.nodes(); work > 0; --work) {
    if (const std::int32_t part = next_part(depth); part >= 0) {
      loads[labels[order[depth]] = part] += graph.node_weight(order[depth]);
      if (++depth == order.size()) return labels;
      last_load_tried[depth] = kUntried;
    } else {
      if (depth-- == 0) break;
      loads[labels[order[depth]]] -= graph.node_weight(order[depth]);
    }
  }
  return std::nullopt;
}

}  // namespace

void fill_empty_parts(const Graph& graph, int parts, Labels& labels) {
  std::vector<Node> sizes = part_sizes(parts, labels);
  auto empty = std::ranges::find(sizes, 0);
  if (empty == sizes.end()) return;
  std::vector<double> ties(graph.nodes());
  std::priority_queue<std::pair<double, Node>> loosest;
  for (Node node = 0; node < graph.nodes(); ++node) {
    graph.for_each_neighbor(node, [&](Node other, double weight) {
      ties[node] += labels[other] == labels[node] ? weight : 0;
    });
    loosest.emplace(-ties[node], node);
  }
  while (empty != sizes.end() && !loosest.empty()) {
    const double promised = -loosest.top().first;
    const Node node = loosest.top().second;
    loosest.pop();
    if (promised != ties[node] || sizes[labels[node]] == 1) continue;
    graph.for_each_neighbor(node, [&](Node other, double weight) {
      if (labels[other] == labels[node]) loosest.emplace(-(ties[other] -= weight), other);
    });
    --sizes[labels[node]];
    ++*empty;
    labels[node] = static_cast<std::int32_t>(empty - sizes.begin());
    empty = std::find(empty, sizes.end(), 0);
  }
}

bool rebalance(const Graph& graph, int parts, double capacity, Labels& labels) {
  fill_empty_parts(graph, parts, labels);
  Assignment assignment(graph, parts, capacity, labels);
  if (assignment.overload() == 0) return true;
  std::int32_t lightest = assignment.lightest_part();
  std::priority_queue<std::pair<double, Node>> queue;
  const auto rate = [&](Node node) -> std::optional<Assignment::Move> {
    const double weight = graph.node_weight(node);
    if (!assignment.overloaded(assignment.part_of(node)) || weight == 0) return std::nullopt;
    auto move = assignment.best_move(node, /*must_fit=*/true, lightest);
    if (move) move->gain = move->gain < 0 ? move->gain / weight : move->gain * weight;
    return move;
  };
  const auto offer = [&](Node node) {
    if (const auto move = rate(node)) queue.emplace(move->gain, node);
  };

  for (Node node = 0; node < graph.nodes(); ++node) offer(node);
  while (assignment.overload() > 0 && !queue.empty()) {
    const auto [promised, node] = queue.top();
    queue.pop();
    const auto move = rate(node);
    if (!move) continue;
    if (move->gain < promised) {
      queue.emplace(move->gain, node);
      continue;
    }
    assignment.move(node, move->part);
    lightest = assignment.lightest_part();
    // Rating a hub again after each of its neighbours' moves would take quadratic time.
    constexpr Node kHubDegree = 128;
    for (const Node neighbor : graph.neighbors(node)) {
      if (graph.degree(neighbor) < kHubDegree) offer(neighbor);
    }
  }
  return assignment.overload() == 0;
}

void repack(const Graph& graph, int parts, double capacity, Labels& labels) {
  std::vector<Node> order(graph.nodes());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Node a, Node b) { return graph.node_weight(a) > graph.node_weight(b); });
  std::optional<Labels> packed = pack(graph, parts, capacity, order, labels);
  if (!packed) packed = pack(graph, parts, capacity, order, {});
  if (packed) labels = std::move(*packed);
  fill_empty_parts(graph, parts, labels);
}

Labels slice_breadth_first(const Graph& graph, int parts) {
  const double total = total_node_weight(graph);
  Labels labels(graph.nodes(), -1);
  std::vector<Node> queue;
  double placed = 0;
  const auto place = [&](Node node) {
    if (labels[node] >= 0) return;
    labels[node] = total > 0 ? std::min(static_cast<int>(placed * parts / total), parts - 1) : 0;
    placed += graph.node_weight(node);
    queue.push_back(node);
  };
  std::size_t next = 0;
  for (Node root = 0; root < graph.nodes(); ++root) {
    for (place(root); next < queue.size(); ++next) {
      // A short time limit waits for this, and each row is a cache miss.
      constexpr std::size_t kLookAhead = 8;
      __builtin_prefetch(
          graph.neighbors(queue[std::min(next + kLookAhead, queue.size() - 1)]).data());
      for (const Node neighbor : graph.neighbors(queue[next])) place(neighbor);
    }
  }
  return labels;
}

}  // namespace pqqa
