#include "pqqa/core/specialists/recombine.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "pqqa/core/specialists/elimination.hpp"
#include "pqqa/core/tuning/specialists.hpp"

namespace pqqa {
namespace {

/// Variables cluster by cluster.
struct Clusters {
  std::vector<Node> of;
  std::vector<Node> members;
  std::vector<std::size_t> starts{0};

  [[nodiscard]] Node count() const { return static_cast<Node>(starts.size() - 1); }
};

Clusters find_clusters(const Adjacency& pattern, const Labels& labels,
                       std::span<const Labels* const> others) {
  std::vector<std::uint64_t> signatures(labels.size());
  if (others.empty()) std::iota(signatures.begin(), signatures.end(), 0);
  for (const Labels* other : others) {
    for (std::size_t i = 0; i < labels.size(); ++i)
      signatures[i] = 2 * signatures[i] + (labels[i] ^ (*other)[i]);
  }
  Clusters clusters{std::vector<Node>(labels.size(), -1)};
  for (Node root = 0; root < pattern.nodes(); ++root) {
    if (clusters.of[root] >= 0) continue;
    clusters.of[root] = clusters.count();
    clusters.members.push_back(root);
    for (std::size_t next = clusters.starts.back(); next < clusters.members.size(); ++next) {
      for (const Node neighbor : pattern.row(clusters.members[next])) {
        if (clusters.of[neighbor] >= 0 || signatures[neighbor] != signatures[root]) continue;
        clusters.of[neighbor] = clusters.count();
        clusters.members.push_back(neighbor);
      }
    }
    clusters.starts.push_back(clusters.members.size());
  }
  return clusters;
}

FlipCosts cluster_costs(const Structure& structure, const Labels& labels, const Clusters& clusters,
                        Random& random) {
  // It makes the choice among equals a random one.
  constexpr double kJitter = 1e-11;
  const Adjacency& pattern = *structure.pattern;
  FlipCosts costs;
  std::vector<double> sums(clusters.count());
  std::vector<Node> seen_from(clusters.count(), -1);
  std::vector<Node> linked;
  for (Node cluster = 0; cluster < clusters.count(); ++cluster) {
    double alone = 0;
    for (std::size_t at = clusters.starts[cluster]; at < clusters.starts[cluster + 1]; ++at) {
      const Node i = clusters.members[at];
      double field = structure.linear_at(0, i);
      for (auto arc = pattern.offsets[i]; arc < pattern.offsets[i + 1]; ++arc) {
        const Node j = pattern.targets[arc];
        const double half = structure.coupling_at(arc) / 2;
        field += half;
        if (clusters.of[j] == cluster) continue;
        if (std::exchange(seen_from[clusters.of[j]], cluster) != cluster)
          linked.push_back(clusters.of[j]);
        sums[clusters.of[j]] += half * (2 * (labels[i] ^ labels[j]) - 1);
      }
      alone += field * (1 - 2 * labels[i]);
    }
    double size = std::abs(alone);
    for (const Node other : linked) {
      costs.pattern.targets.push_back(other);
      size += std::abs(costs.apart.emplace_back(std::exchange(sums[other], 0)));
    }
    linked.clear();
    costs.pattern.offsets.push_back(std::ssize(costs.apart));
    costs.alone.push_back(alone + kJitter * size * (random.uniform() - 0.5));
  }
  return costs;
}

}  // namespace

void recombine(const Structure& structure, Labels& labels, std::span<const Labels* const> others,
               Effort& effort) {
  const Clusters clusters = find_clusters(*structure.pattern, labels, others);
  effort.proceed(8 * structure.pattern->arcs() + (20 + std::ssize(others)) * std::ssize(labels));
  const Labels flips = cheapest_flips(cluster_costs(structure, labels, clusters, effort.random()),
                                      tuning::kEliminationWidth, effort);
  for (std::size_t i = 0; i < labels.size(); ++i) labels[i] ^= flips[clusters.of[i]];
}

}  // namespace pqqa
