#include "pqqa/core/run/patches.hpp"

#include <cmath>

#include "pqqa/core/quadratic.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/tuning/run.hpp"

namespace pqqa {

using tuning::kPatchSize;

std::vector<Node> draw_patches(const Adjacency& pattern, Node size, Random random) {
  enum class Role : std::uint8_t { open, wall, patch };
  std::vector<Role> roles(pattern.nodes(), Role::open);
  std::vector<Node> queue;
  for (const Node root : random.permutation(pattern.nodes())) {
    if (roles[root] != Role::open) continue;
    // Whatever is still in the queue when the patch is full stays as its wall.
    queue.assign(1, root);
    for (Node next = 0; next < size && next < std::ssize(queue); ++next) {
      roles[queue[next]] = Role::patch;
      for (const Node neighbor : pattern.row(queue[next])) {
        if (roles[neighbor] != Role::open) continue;
        roles[neighbor] = Role::wall;
        queue.push_back(neighbor);
      }
    }
  }
  std::vector<Node> free;
  for (Node node = 0; node < pattern.nodes(); ++node) {
    if (roles[node] == Role::patch) free.push_back(node);
  }
  return free;
}

bool has_locality(const Adjacency& pattern) {
  if (pattern.nodes() < 4 * kPatchSize) return false;
  const auto free = static_cast<double>(draw_patches(pattern, kPatchSize, Random(0)).size());
  return free > tuning::kLeastFreeShare * pattern.nodes();
}

Structure restrict_structure(const Structure& structure, const Domain& domain,
                             const std::vector<Node>& free, const Labels& labels) {
  const Adjacency& pattern = *structure.pattern;
  std::vector<Node> position(pattern.nodes(), -1);
  for (Node i = 0; i < std::ssize(free); ++i) position[free[i]] = i;

  Adjacency rows;
  Structure part{.coupling = structure.coupling,
                 .linear = std::vector<double>(free.size() * domain.planes())};
  for (std::size_t i = 0; i < free.size(); ++i) {
    for (int plane = 0; plane < domain.planes(); ++plane) {
      part.linear[plane * free.size() + i] = structure.linear_at(plane, free[i]);
    }
    for (auto arc = pattern.offsets[free[i]]; arc < pattern.offsets[free[i] + 1]; ++arc) {
      const Node neighbor = pattern.targets[arc];
      if (position[neighbor] >= 0) {
        rows.targets.push_back(position[neighbor]);
        if (!structure.weights.empty()) part.weights.push_back(structure.weights[arc]);
      } else if (domain.is_binary()) {
        part.linear[i] += labels[neighbor] * structure.coupling_at(arc);
      } else {
        part.linear[labels[neighbor] * free.size() + i] += structure.coupling_at(arc);
      }
    }
    rows.offsets.push_back(std::ssize(rows.targets));
  }
  part.pattern = std::make_shared<const Adjacency>(std::move(rows));
  return part;
}

Labels anneal_patches(const Structure& structure, const Domain& domain, const Settings& settings,
                      double reheat, Random layout, Attempt& attempt) {
  const auto size = static_cast<Node>(kPatchSize * std::pow(2, 2 * layout.uniform() - 1));
  const std::vector<Node> free = draw_patches(*structure.pattern, size, layout);
  const auto variables = std::ssize(free);
  Labels labels = *attempt.elites().front();
  const Quadratic part(
      domain.is_binary() ? binary(variables) : categorical(variables, domain.values()),
      restrict_structure(structure, domain, free, labels));
  const Labels annealed =
      attempt.anneal(part, settings, attempt.steps(), gather(labels, free), reheat);
  for (std::size_t i = 0; i < free.size(); ++i) labels[free[i]] = annealed[i];
  return labels;
}

}  // namespace pqqa
