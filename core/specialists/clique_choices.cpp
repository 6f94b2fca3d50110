#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "pqqa/core/specialists/sets.hpp"

namespace pqqa {
namespace {

/// After Rosin's ULSA: of a random conflict, the end that has waited longer takes its best other
/// node. Only if that is worse may the other end move instead.
class CliqueChoices {
 public:
  CliqueChoices(const Adjacency& conflicts, const std::vector<std::vector<Node>>& cliques,
                Random& random)
      : random_(random),
        rivals_(conflicts.nodes()),
        chosen_(cliques.size(), -1),
        changed_(cliques.size()),
        degrees_(cliques.size()) {
    // Each clique's nodes get consecutive numbers, and the edges within it go.
    std::vector<Node> number(conflicts.nodes());
    for (Node clique = 0; clique < std::ssize(cliques); ++clique) {
      for (const Node node : cliques[clique]) {
        number[node] = static_cast<Node>(original_.size());
        original_.push_back(node);
        clique_of_.push_back(clique);
      }
      starts_.push_back(static_cast<Node>(original_.size()));
    }
    for (Node node = 0; node < conflicts.nodes(); ++node) {
      for (const Node neighbor : conflicts.row(original_[node])) {
        if (clique_of_[number[neighbor]] != clique_of_[node])
          between_.targets.push_back(number[neighbor]);
      }
      between_.offsets.push_back(std::ssize(between_.targets));
    }
    for (const Node clique : random.permutation(static_cast<Node>(cliques.size())))
      choose(best_other(clique).node);
  }

  Labels run(Effort& effort) {
    for (keep_if_best(); !clashes_.empty() && effort.spend(std::exchange(work_, 0));
         keep_if_best()) {
      auto [older, newer] = clashes_[random_.below(clashes_.size())];
      if (changed_[older] > changed_[newer]) std::swap(older, newer);
      Option option = best_other(older);
      if (option.node < 0 || (option.change > 0 && changed_[newer] != step_)) {
        const Option other = best_other(newer);
        if (other.change < option.change || (other.change == option.change && step_ % 2 == 0))
          option = other;
      }
      ++step_;
      work_ += 40;
      if (option.node >= 0) choose(option.node);
    }
    Labels members(original_.size());
    for (const Node node : best_) members[original_[node]] = 1;
    return members;
  }

 private:
  struct Option {
    Node node = -1;
    Node change = std::numeric_limits<Node>::max();
  };
  /// Marks a chosen node's count, so that one look tells both.
  static constexpr Node kChosen = 1 << 30;

  Option best_other(Node clique) {
    Option best;
    auto least = std::uint64_t{kChosen} << 32;
    const std::uint64_t salt = random_.bits() | 1;
    for (Node node = starts_[clique]; node < starts_[clique + 1]; ++node) {
      const std::uint64_t key =
          static_cast<std::uint64_t>(rivals_[node]) << 32 | (salt * (node + 1)) >> 32;
      best.node = key < least ? node : best.node;
      least = std::min(least, key);
    }
    work_ += starts_[clique + 1] - starts_[clique];
    const Node own = chosen_[clique] >= 0 ? rivals_[chosen_[clique]] - kChosen : 0;
    if (best.node >= 0) best.change = rivals_[best.node] - own;
    return best;
  }

  void choose(Node node) {
    const Node clique = clique_of_[node];
    if (const Node old = std::exchange(chosen_[clique], node); old >= 0) {
      rivals_[old] -= kChosen;
      for (const Node neighbor : between_.row(old)) --rivals_[neighbor];
      std::erase_if(clashes_, [&](auto clash) { return clash[0] == clique || clash[1] == clique; });
    }
    rivals_[node] += kChosen;
    for (const Node neighbor : between_.row(node)) {
      if (++rivals_[neighbor] >= kChosen) clashes_.push_back({clique, clique_of_[neighbor]});
    }
    changed_[clique] = step_;
    work_ += std::ssize(between_.row(node)) + std::ssize(clashes_);
  }

  /// Leaves out one end of each conflict, the one with more of them.
  void keep_if_best() {
    // Hardly ever does one node account for more than two.
    const std::size_t missing = chosen_.size() - best_.size();
    if (clashes_.size() > 2 * missing) return;
    for (const auto& [first, second] : clashes_) {
      ++degrees_[first];
      ++degrees_[second];
    }
    std::size_t dropped = 0;
    for (const auto& [first, second] : clashes_) {
      if (degrees_[first] < 0 || degrees_[second] < 0) continue;
      degrees_[degrees_[first] > degrees_[second] ? first : second] = -1;
      ++dropped;
    }
    if (dropped < missing) {
      best_.clear();
      for (std::size_t clique = 0; clique < chosen_.size(); ++clique) {
        if (degrees_[clique] >= 0) best_.push_back(chosen_[clique]);
      }
      work_ += 2 * std::ssize(chosen_);
    }
    for (const auto& [first, second] : clashes_) degrees_[first] = degrees_[second] = 0;
    work_ += 8 * std::ssize(clashes_);
  }

  Random& random_;
  std::vector<Node> original_;
  std::vector<Node> clique_of_;
  std::vector<Node> starts_{0};
  Adjacency between_;         // its rows are not sorted
  std::vector<Node> rivals_;  // per node, the chosen ones that it conflicts with
  std::vector<Node> chosen_;
  std::vector<std::int64_t> changed_;
  std::vector<std::array<Node, 2>> clashes_;  // as pairs of cliques
  std::vector<Node> degrees_;                 // scratch
  std::vector<Node> best_;
  std::int64_t step_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

Labels search_by_cliques(const Adjacency& conflicts, const std::vector<std::vector<Node>>& cliques,
                         Effort& effort) {
  return CliqueChoices(conflicts, cliques, effort.random()).run(effort);
}

}  // namespace pqqa
