#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pqqa/core/solutions/node_sets.hpp"
#include "pqqa/optim/support/index_set.hpp"

namespace pqqa {
namespace {

class SwapSearch {
 public:
  SwapSearch(const Adjacency& conflicts, const std::vector<double>& weights, const Labels& members,
             Random& random)
      : conflicts_(conflicts),
        weights_(weights),
        random_(random),
        tolerance_(1e-9 * typical_weight(weights)),
        nodes_(conflicts.nodes()),
        members_(conflicts.nodes()),
        gaining_(conflicts.nodes()),
        swappable_(conflicts.nodes()) {
    for (Node node = 0; node < conflicts.nodes(); ++node) {
      nodes_[node].gain = weight_at(weights, node);
      classify(node);
    }
    for (Node node = 0; node < conflicts.nodes(); ++node) {
      if (members[node] == 1) set(node, true);
    }
  }

  void run(Labels& best, Effort& effort) {
    double best_weight = weight_;
    bool best_unsaved = false;
    const auto save = [&] {
      if (std::exchange(best_unsaved, false)) save_members(best);
    };
    while (gaining_.size() > 0 && best_unsaved ? effort.proceed(std::exchange(work_, 0))
                                               : effort.spend(std::exchange(work_, 0))) {
      const Node node = choose(best_weight);
      // Copying the best only when about to leave it keeps a long climb linear.
      if (members_.contains(node) || nodes_[node].gain < 0) save();
      move(node);
      if (weight_ > best_weight + tolerance_) {
        best_weight = weight_;
        best_unsaved = true;
      }
    }
    save();
  }

  void anneal(Labels& best, double temperature, Effort& effort) {
    double best_weight = weight_;
    while (effort.spend(std::exchange(work_, 0) + 20)) {
      const Node forced = random_.below(conflicts_.nodes());
      if (members_.contains(forced) || weight_at(weights_, forced) <= 0) continue;
      const double least = weight_ + temperature * std::log(1 - random_.uniform());
      changed_.clear();
      insert(forced);
      while (gaining_.size() > 0) insert(gaining_.items()[random_.below(gaining_.size())]);
      if (weight_ < least - tolerance_) {
        for (auto node = changed_.rbegin(); node != changed_.rend(); ++node)
          set(*node, !members_.contains(*node));
      } else if (weight_ > best_weight + tolerance_) {
        best_weight = weight_;
        save_members(best);
        work_ += conflicts_.nodes() / 4;
      }
    }
  }

 private:
  struct NodeState {
    double gain = 0;  // own weight less that of the neighbours in the set
    Node blockers = 0;
    std::int64_t tabu_until = 0;
  };

  void save_members(Labels& labels) const {
    std::ranges::fill(labels, 0);
    for (const Node node : members_.items()) labels[node] = 1;
  }

  void classify(Node node) {
    const bool outside = !members_.contains(node);
    const bool gains = outside && nodes_[node].gain > tolerance_;
    gaining_.assign(node, gains);
    swappable_.assign(node, outside && !gains && nodes_[node].blockers == 1);
  }

  void set(Node node, bool member) {
    const Node sign = member ? 1 : -1;
    const double change = sign * weight_at(weights_, node);
    members_.assign(node, member);
    weight_ += change;
    classify(node);
    for (const Node neighbor : conflicts_.row(node)) {
      NodeState& state = nodes_[neighbor];
      const double higher_gain = std::max(state.gain, state.gain - change);
      state.gain -= change;
      state.blockers += sign;
      if (state.blockers <= 2 || higher_gain > tolerance_) classify(neighbor);
    }
    work_ += 4 * std::ssize(conflicts_.row(node)) + 30;
  }

  /// The best of a few allowed nodes of the set, looked at from a random place.
  std::optional<Node> pick(const IndexSet& candidates, double best_weight) {
    constexpr Node kMostLooks = 16;
    std::optional<Node> chosen;
    if (candidates.size() == 0) return chosen;
    Node at = random_.below(candidates.size());
    for (Node look = 0; look < std::min(candidates.size(), kMostLooks); ++look) {
      const Node node = candidates.items()[at];
      if (++at == candidates.size()) at = 0;
      const NodeState& state = nodes_[node];
      if (state.tabu_until > moves_ && weight_ + state.gain <= best_weight + tolerance_) continue;
      if (!chosen || state.gain > nodes_[*chosen].gain) chosen = node;
      if (weights_.empty()) break;
    }
    return chosen;
  }

  Node choose(double best_weight) {
    if (const auto node = pick(gaining_, best_weight)) return *node;
    // Now and then any node is forced, since a plateau can be closed.
    if (random_.below(conflicts_.nodes() + 100) != 0) {
      if (const auto node = pick(swappable_, best_weight)) return *node;
      if (members_.size() > 0) return members_.items()[random_.below(members_.size())];
    }
    return random_.below(conflicts_.nodes());
  }

  /// Drops whatever blocks the node.
  void insert(Node node) {
    for (const Node neighbor : conflicts_.row(node)) {
      if (nodes_[node].blockers == 0) break;
      if (members_.contains(neighbor)) set(changed_.emplace_back(neighbor), false);
    }
    set(changed_.emplace_back(node), true);
  }

  /// Drops a member, or inserts another node. What is dropped stays out for a while.
  void move(Node node) {
    ++moves_;
    changed_.clear();
    if (members_.contains(node)) {
      set(changed_.emplace_back(node), false);
    } else {
      insert(node);
    }
    for (const Node dropped : changed_) {
      if (!members_.contains(dropped))
        nodes_[dropped].tabu_until = moves_ + 4 + random_.below(swappable_.size() + 1);
    }
  }

  const Adjacency& conflicts_;
  const std::vector<double>& weights_;
  Random& random_;
  double tolerance_;
  std::vector<NodeState> nodes_;
  IndexSet members_;
  IndexSet gaining_;           // outside the set, and worth more than what blocks them
  IndexSet swappable_;         // the others that only one member blocks
  std::vector<Node> changed_;  // by the latest move
  double weight_ = 0;
  std::int64_t moves_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

void swap_search(const Adjacency& conflicts, const std::vector<double>& weights, Labels& members,
                 Effort& effort) {
  if (conflicts.nodes() > 0)
    SwapSearch(conflicts, weights, members, effort.random()).run(members, effort);
}

void anneal_insertions(const Adjacency& conflicts, const std::vector<double>& weights,
                       Labels& members, Effort& effort) {
  const double heat =
      std::lerp(tuning::kLeastInsertionHeat, tuning::kMostInsertionHeat, effort.random().uniform());
  SwapSearch(conflicts, weights, members, effort.random())
      .anneal(members, heat * typical_weight(weights), effort);
}

}  // namespace pqqa
