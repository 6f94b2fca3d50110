#include "pqqa/problems/polish/enumerate_flips.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

/// The best set of flips within one group, by trying each once.
class GroupFlips {
 public:
  GroupFlips(const Structure& structure, const Labels& labels, const std::vector<Node>& group)
      : size_(static_cast<int>(group.size())) {
    const Adjacency& pattern = *structure.pattern;
    std::vector<int> place(labels.size(), -1);
    for (int i = 0; i < size_; ++i) place[group[i]] = i;
    const auto direction = [&](Node variable) { return 1 - 2 * labels[variable]; };
    for (int i = 0; i < size_; ++i) {
      const Node variable = group[i];
      double field = structure.linear_at(0, variable);
      for (auto arc = pattern.offsets[variable]; arc < pattern.offsets[variable + 1]; ++arc) {
        const Node other = pattern.targets[arc];
        const double coupling = structure.coupling_at(arc);
        field += coupling * labels[other];
        if (place[other] >= 0) {
          pairs_[i][place[other]] = coupling * direction(variable) * direction(other);
        }
      }
      costs_[i] = field * direction(variable);
      // Smaller gains may be rounding error.
      least_ -= 1e-15 * std::abs(field);
    }
  }

  /// One bit per member of the group.
  std::uint32_t best() {
    extend(size_, costs_, 0, 0);
    return best_;
  }

 private:
  using Costs = std::array<double, tuning::kLargestEnumerated>;

  /// Adds to `flips` each set of the members below `end`, whose flips would now cost `costs`.
  void extend(int end, const Costs& costs, double cost, std::uint32_t flips) {
    for (int i = 0; i < end; ++i) {
      const double total = cost + costs[i];
      if (total < least_) {
        least_ = total;
        best_ = flips | 1U << i;
      }
      if (i == 0) continue;
      Costs next;
      for (int j = 0; j < i; ++j) next[j] = costs[j] + pairs_[i][j];
      extend(i, next, total, flips | 1U << i);
    }
  }

  int size_;
  Costs costs_{};
  std::array<Costs, tuning::kLargestEnumerated> pairs_{};
  double least_ = 0;
  std::uint32_t best_ = 0;
};

/// Random variables, each coupled to an earlier one where that can be.
std::vector<Node> grow_group(const Adjacency& pattern, Node size, Random& random) {
  std::vector<Node> order = random.permutation(pattern.nodes());
  std::vector<bool> reached(order.size());
  for (auto next = order.begin(); next != order.begin() + size; ++next) {
    const auto coupled = std::find_if(next, order.end(), [&](Node i) { return reached[i]; });
    if (coupled != order.end()) std::iter_swap(next, coupled);
    for (const Node other : pattern.row(*next)) reached[other] = true;
  }
  order.resize(size);
  return order;
}

}  // namespace

void enumerate_flips(const Structure& structure, Labels& labels, Effort& effort) {
  const bool whole = structure.variables() <= tuning::kLargestEnumerated;
  const Node size = whole ? structure.variables() : tuning::kEnumeratedGroup;
  for (int left = whole ? 1 : tuning::kEnumeratedGroups; left > 0; --left) {
    if (!effort.proceed(std::int64_t{4} << size)) return;
    const std::vector<Node> group = grow_group(*structure.pattern, size, effort.random());
    const std::uint32_t flips = GroupFlips(structure, labels, group).best();
    for (Node i = 0; i < size; ++i) labels[group[i]] ^= static_cast<int>(flips >> i & 1U);
  }
}

}  // namespace pqqa
