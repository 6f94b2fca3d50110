#pragma once

#include <vector>

#include "pqqa/core/domain.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa {

/// values[kept[i]] for each i.
inline Labels gather(const Labels& values, const std::vector<Node>& kept) {
  Labels gathered(kept.size());
  for (std::size_t i = 0; i < kept.size(); ++i) gathered[i] = values[kept[i]];
  return gathered;
}

/// The inverse of gather(): `size` labels, with `others` wherever `kept` names no variable.
inline Labels scatter(const Labels& values, const std::vector<Node>& kept, Node size,
                      std::int32_t others = 0) {
  Labels all(size, others);
  for (std::size_t i = 0; i < kept.size(); ++i) all[kept[i]] = values[i];
  return all;
}

Labels random_labels(const Domain& domain, Random& random);
std::vector<Labels> random_rows(const Domain& domain, int count, Random& random);

/// In each permutation, gives the variables that repeat a value the ones that are missing.
void repair_permutations(const Domain& domain, Labels& labels);

/// The number of variables on which the two differ.
Node hamming_distance(const Labels& first, const Labels& second);

}  // namespace pqqa
