#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "pqqa/core/effort.hpp"
#include "pqqa/core/tuning/sets.hpp"
#include "pqqa/optim/structure.hpp"

// The heaviest nodes of which some pairs conflict. Empty weights mean 1.

namespace pqqa {

inline double weight_at(const std::vector<double>& weights, Node node) {
  return weights.empty() ? 1 : weights[node];
}

/// The mean of those above 0, or 1.
double typical_weight(const std::vector<double>& weights);

/// Minus the chosen weight, plus `coupling` √(w_i w_j) for each conflict between chosen nodes.
Structure set_structure(const std::shared_ptr<const Adjacency>& conflicts,
                        const std::vector<double>& weights, double coupling);

const tuning::SetRegime& set_regime(const Adjacency& conflicts);
double set_polish_share(Node nodes);

/// The members in the order in which a repair should keep them: most weight per violation first.
/// `violations` is given a member's neighbours in the set, and the set's size.
std::vector<Node> members_by_merit(const Adjacency& pattern, const std::vector<double>& weights,
                                   const Labels& members,
                                   const std::function<Node(Node links, Node size)>& violations);

/// Drops members until none conflict, and then adds all that fit.
void make_maximal_set(const Adjacency& conflicts, const std::vector<double>& weights,
                      Labels& members);

/// A tabu walk that swaps one node for another, and adds nodes as they come free. Leaves the best
/// set met in `members`.
void swap_search(const Adjacency& conflicts, const std::vector<double>& weights, Labels& members,
                 Effort& effort);

/// Forces a random node in and then adds all that gain, as one move of a walk at a low
/// temperature. That lets in a node whose many blockers can each step aside.
void anneal_insertions(const Adjacency& conflicts, const std::vector<double>& weights,
                       Labels& members, Effort& effort);

}  // namespace pqqa
