#include "pqqa/core/solutions/labels.hpp"

#include <algorithm>
#include <span>

namespace pqqa {

Labels random_labels(const Domain& domain, Random& random) {
  Labels labels;
  labels.reserve(domain.variables());
  for (const Block& block : domain.blocks()) {
    if (block.kind == Block::Kind::permutation) {
      std::ranges::copy(random.permutation(block.variables), std::back_inserter(labels));
    } else {
      for (Node i = 0; i < block.variables; ++i) labels.push_back(random.below(block.values));
    }
  }
  return labels;
}

std::vector<Labels> random_rows(const Domain& domain, int count, Random& random) {
  std::vector<Labels> rows(count);
  for (Labels& row : rows) row = random_labels(domain, random);
  return rows;
}

void repair_permutations(const Domain& domain, Labels& labels) {
  for (const Block& block : domain.blocks()) {
    if (block.kind != Block::Kind::permutation) continue;
    std::vector<bool> taken(block.values);
    std::vector<std::int32_t*> repeats;
    for (auto& label : std::span(labels).subspan(block.first_variable, block.variables)) {
      if (taken[label]) repeats.push_back(&label);
      taken[label] = true;
    }
    auto repeat = repeats.begin();
    for (std::int32_t value = 0; value < block.values; ++value) {
      if (!taken[value]) **repeat++ = value;
    }
  }
}

Node hamming_distance(const Labels& first, const Labels& second) {
  Node distance = 0;
  for (std::size_t i = 0; i < first.size(); ++i) distance += first[i] != second[i] ? 1 : 0;
  return distance;
}

}  // namespace pqqa
