#include "pqqa/problems/graph/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/optim/support/memory.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

/// Rows that may still be unsorted and hold repeats. Empty weights mean 1.
struct Rows {
  Adjacency adjacency;
  std::vector<double> weights;
};

/// On a large graph each slot is a cache miss; asking early lets the misses overlap.
constexpr int kLookAhead = 16;

/// Appends each arc that leaves a node in [first, last) to that node's row.
void fill_rows(const std::vector<Edge>& edges, Node first, Node last, std::int64_t* next,
               Rows& rows) {
  Node* targets = rows.adjacency.targets.data();
  double* weights = rows.weights.empty() ? nullptr : rows.weights.data();
  const auto is_own = [&](Node node) { return node >= first && node < last; };
  for (std::size_t at = 0; at < edges.size(); ++at) {
    if (at + 2 * kLookAhead < edges.size()) {
      const auto own = [&](Node node) { return std::clamp(node, first, last - 1); };
      for (const auto end : {&Edge::from, &Edge::to}) {
        __builtin_prefetch(&next[own(edges[at + 2 * kLookAhead].*end)]);
        const std::int64_t slot = next[own(edges[at + kLookAhead].*end)];
        __builtin_prefetch(targets + slot);
        if (weights != nullptr) __builtin_prefetch(weights + slot);
      }
    }
    const auto add = [&](Node from, Node to) {
      if (from == to || !is_own(from)) return;
      if (weights != nullptr) weights[next[from]] = edges[at].weight;
      targets[next[from]++] = to;
    };
    add(edges[at].from, edges[at].to);
    add(edges[at].to, edges[at].from);
  }
}

Rows scatter(Node nodes, const std::vector<Edge>& edges, int threads) {
  const bool weighted = std::ranges::any_of(edges, [](const Edge& e) { return e.weight != 1; });
  require_memory(16.0 * nodes + (weighted ? 48.0 : 16.0) * static_cast<double>(edges.size()),
                 "the graph");
  Rows rows;
  auto& [offsets, targets] = rows.adjacency;
  offsets.assign(static_cast<std::size_t>(nodes) + 1, 0);
  for (const auto& [from, to, weight] : edges) {
    if (std::min(from, to) < 0 || std::max(from, to) >= nodes) {
      throw InputError(
          fmt::format("edge ({}, {}) is out of range for a graph of {} nodes", from, to, nodes));
    }
    if (!std::isfinite(weight)) {
      throw InputError(fmt::format("edge ({}, {}) has weight {}, not finite", from, to, weight));
    }
    if (from == to) continue;
    ++offsets[from + 1];
    ++offsets[to + 1];
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  targets.resize(offsets.back());
  if (weighted) rows.weights.resize(targets.size());
  std::vector<std::int64_t> next = offsets;
  // Every thread reads all edges, so a few are enough.
  constexpr Node kNodesPerThread = 1 << 16;
  const int parts = std::clamp(std::min(threads, nodes / kNodesPerThread), 1, 4);
  parallel_for(parts, parts, [&](std::int64_t part, int /*worker*/) {
    fill_rows(edges, static_cast<Node>(nodes * part / parts),
              static_cast<Node>(nodes * (part + 1) / parts), next.data(), rows);
  });
  return rows;
}

/// Transposing a symmetric pattern sorts its rows in linear time. It is stable, so both arcs of
/// a repeated pair add their weights in the same order.
void sort_rows(Rows& rows) {
  const Adjacency& unsorted = rows.adjacency;
  Node node = 0;
  while (node < unsorted.nodes() && std::ranges::is_sorted(unsorted.row(node))) ++node;
  if (node == unsorted.nodes()) return;

  std::vector<Node> targets(unsorted.targets.size());
  std::vector<double> weights(rows.weights.size());
  std::vector<std::int64_t> next = unsorted.offsets;
  for (node = 0; node < unsorted.nodes(); ++node) {
    for (std::int64_t arc = unsorted.offsets[node]; arc < unsorted.offsets[node + 1]; ++arc) {
      if (arc + 2 * kLookAhead < unsorted.arcs()) {
        __builtin_prefetch(&next[unsorted.targets[arc + 2 * kLookAhead]]);
        const std::int64_t soon = next[unsorted.targets[arc + kLookAhead]];
        __builtin_prefetch(targets.data() + soon);
        if (!weights.empty()) __builtin_prefetch(weights.data() + soon);
      }
      const std::int64_t slot = next[unsorted.targets[arc]]++;
      targets[slot] = node;
      if (!weights.empty()) weights[slot] = rows.weights[arc];
    }
  }
  rows.adjacency.targets = std::move(targets);
  rows.weights = std::move(weights);
}

void add_up_repeats(Rows& rows) {
  auto& [offsets, targets] = rows.adjacency;
  std::vector<double>& weights = rows.weights;
  std::int64_t kept = 0;
  std::int64_t arc = 0;
  for (Node node = 0; node < rows.adjacency.nodes(); ++node) {
    for (; arc < offsets[node + 1]; ++arc) {
      if (kept > offsets[node] && targets[kept - 1] == targets[arc]) {
        if (weights.empty()) weights.assign(targets.size(), 1);
        weights[kept - 1] += weights[arc];
      } else {
        if (!weights.empty()) weights[kept] = weights[arc];
        targets[kept++] = targets[arc];
      }
    }
    offsets[node + 1] = kept;
  }
  targets.resize(kept);
  if (!weights.empty()) weights.resize(kept);
}

Graph from_edges(Node nodes, const std::vector<Edge>& edges, std::vector<double> node_weights,
                 int threads) {
  if (nodes < 0) throw InputError(fmt::format("a graph cannot have {} nodes", nodes));
  Rows rows = scatter(nodes, edges, threads);
  sort_rows(rows);
  add_up_repeats(rows);
  return Graph(std::move(rows.adjacency), std::move(rows.weights), std::move(node_weights));
}

std::shared_ptr<const std::vector<double>> share_weights(std::vector<double> weights,
                                                         std::int64_t count,
                                                         std::string_view owner) {
  if (!weights.empty() && std::ssize(weights) != count) {
    throw InputError(fmt::format("{0} {1} weights for {2} {1}s", weights.size(), owner, count));
  }
  if (!std::ranges::all_of(weights, [](double weight) { return std::isfinite(weight); })) {
    throw InputError(fmt::format("{} weights must be finite", owner));
  }
  if (std::ranges::all_of(weights, [](double weight) { return weight == 1; })) {
    return std::make_shared<const std::vector<double>>();
  }
  return std::make_shared<const std::vector<double>>(std::move(weights));
}

}  // namespace

Graph::Graph(Node nodes, const std::vector<Edge>& edges, std::vector<double> node_weights,
             int threads)
    : Graph(from_edges(nodes, edges, std::move(node_weights), threads)) {}

Graph::Graph(Adjacency adjacency, std::vector<double> arc_weights, std::vector<double> node_weights)
    : adjacency_(std::make_shared<const Adjacency>(std::move(adjacency))),
      arc_weights_(share_weights(std::move(arc_weights), adjacency_->arcs(), "arc")),
      node_weights_(share_weights(std::move(node_weights), adjacency_->nodes(), "node")) {}

bool Graph::adjacent(Node first, Node second) const {
  if (degree(first) > degree(second)) std::swap(first, second);
  return std::ranges::binary_search(neighbors(first), second);
}

}  // namespace pqqa
