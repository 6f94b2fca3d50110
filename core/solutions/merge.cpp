#include "pqqa/core/solutions/merge.hpp"

#include <algorithm>

namespace pqqa {
namespace {

void take_better_groups(Labels& labels, const Labels& other, const Structure& structure,
                        const Domain& domain) {
  const Adjacency& pattern = *structure.pattern;
  const auto linear = [&](Node i, std::int32_t label) {
    return domain.is_binary() ? label * structure.linear_at(0, i) : structure.linear_at(label, i);
  };
  const std::int32_t inert = domain.is_binary() ? 0 : -1;
  const auto coupled = [&](const Labels& values, Node i, Node j) {
    return static_cast<int>(values[i] == values[j]) & static_cast<int>(values[i] != inert);
  };

  std::vector<std::uint8_t> seen(labels.size());
  std::vector<Node> group;
  for (Node root = 0; root < domain.variables(); ++root) {
    if (labels[root] == other[root] || seen[root] != 0) continue;
    group.assign(1, root);
    seen[root] = 1;
    double change = 0;
    for (std::size_t next = 0; next < group.size(); ++next) {
      const Node i = group[next];
      change += linear(i, other[i]) - linear(i, labels[i]);
      for (auto arc = pattern.offsets[i]; arc < pattern.offsets[i + 1]; ++arc) {
        const Node j = pattern.targets[arc];
        const bool inside = labels[j] != other[j];
        // An edge inside the group is met from both ends.
        change += (inside ? 0.5 : 1) * structure.coupling_at(arc) *
                  (coupled(other, i, j) - coupled(labels, i, j));
        if (inside && seen[j] == 0) {
          seen[j] = 1;
          group.push_back(j);
        }
      }
    }
    if (change > 0) continue;
    for (const Node i : group) labels[i] = other[i];
  }
}

}  // namespace

void merge_into(Labels& labels, const Labels& other, const Structure& structure,
                const Domain& domain) {
  take_better_groups(labels, other, structure, domain);
  if (!structure.mirrored) return;
  Labels mirror(other.size());
  std::transform(other.begin(), other.end(), mirror.begin(), [](auto side) { return 1 - side; });
  take_better_groups(labels, mirror, structure, domain);
}

}  // namespace pqqa
