#include "pqqa/problems/polish/clause_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "pqqa/optim/support/index_set.hpp"

namespace pqqa {
namespace {

class ClauseSearch {
 public:
  ClauseSearch(const Formula& formula, const Labels& labels, Random& random)
      : clauses_(formula.clauses),
        random_(random),
        labels_(labels),
        states_(clauses_.size()),
        occurrences_(labels.size()),
        gains_(labels.size()),
        flipped_at_(labels.size()),
        gaining_(formula.variables),
        broken_{IndexSet(static_cast<Node>(clauses_.size())),
                IndexSet(static_cast<Node>(clauses_.size()))} {
    double soft_weight = 0;
    double soft_count = 0;
    for (const Clause& clause : clauses_) {
      soft_weight += clause.hard ? 0 : clause.weight;
      soft_count += clause.hard ? 0 : 1;
    }
    for (Node index = 0; index < std::ssize(clauses_); ++index) {
      const Clause& clause = clauses_[index];
      if (clause.literals.empty() || (!clause.hard && clause.weight == 0)) continue;
      ClauseState& state = states_[index];
      state.raise =
          clause.hard ? kUnit : std::llround(kUnit * clause.weight * soft_count / soft_weight) + 1;
      state.pressure = state.raise;
      for (const Node literal : clause.literals) {
        occurrences_[variable_of(literal)].emplace_back(index, literal);
        if (holds(literal, labels_)) state.count(literal, 1);
      }
      book(index, 1);
    }
  }

  void run(Labels& best, Effort& effort) {
    auto lowest = standing();
    while (broken_[0].size() + broken_[1].size() > 0 && effort.spend(std::exchange(work_, 0))) {
      flip(choose());
      if (standing() >= lowest) continue;
      lowest = standing();
      best = labels_;
      work_ += std::ssize(best) / 8;
    }
  }

 private:
  // Pressures are whole numbers, so that gains stay exact.
  static constexpr std::int64_t kUnit = 1024;

  struct ClauseState {
    std::int64_t pressure = 0;
    std::int64_t raise = 0;
    Node true_literals = 0;
    Node true_variables = 0;  // their exclusive or, which names the last one

    void count(Node literal, int sign) {
      true_literals += sign;
      true_variables ^= variable_of(literal);
    }
  };

  static Node variable_of(Node literal) { return std::abs(literal) - 1; }

  [[nodiscard]] std::pair<Node, long double> standing() const { return {broken_[1].size(), cost_}; }

  void add_gain(Node variable, std::int64_t change) {
    gaining_.assign(variable, (gains_[variable] += change) > 0);
    work_ += 4;
  }

  /// Adds the clause to the gains and the totals, or with a sign of -1 takes it out.
  void book(Node index, int sign) {
    const ClauseState& state = states_[index];
    if (state.true_literals == 1) add_gain(state.true_variables, -sign * state.pressure);
    if (state.true_literals != 0) return;
    const Clause& clause = clauses_[index];
    for (const Node literal : clause.literals)
      add_gain(variable_of(literal), sign * state.pressure);
    broken_[clause.hard ? 1 : 0].assign(index, sign > 0);
    if (!clause.hard) cost_ += sign * (static_cast<long double>(clause.weight) + clause.remainder);
  }

  void flip(Node variable) {
    labels_[variable] = 1 - labels_[variable];
    flipped_at_[variable] = ++flips_;
    for (const auto& [index, literal] : occurrences_[variable]) {
      book(index, -1);
      states_[index].count(literal, holds(literal, labels_) ? 1 : -1);
      book(index, 1);
    }
    work_ += 50 + 4 * std::ssize(occurrences_[variable]);
  }

  [[nodiscard]] Node better(Node first, Node second) const {
    const auto rank = [&](Node v) { return std::pair(gains_[v], -flipped_at_[v]); };
    return rank(second) > rank(first) ? second : first;
  }

  Node any_of(const IndexSet& set) { return set.items()[random_.below(set.size())]; }

  Node choose() {
    constexpr int kLooks = 15;
    if (gaining_.size() > 0) {
      Node chosen = any_of(gaining_);
      for (int look = 1; look < std::min(kLooks, 2 * gaining_.size()); ++look) {
        chosen = better(chosen, any_of(gaining_));
      }
      return chosen;
    }
    const IndexSet& broken = broken_[broken_[1].size() > 0 ? 1 : 0];
    press(broken);
    const std::vector<Node>& literals = clauses_[any_of(broken)].literals;
    Node chosen = variable_of(literals[random_.below(literals.size())]);
    constexpr int kGreedyPerRandom = 10;
    if (random_.below(kGreedyPerRandom) == 0) return chosen;
    for (const Node literal : literals) chosen = better(chosen, variable_of(literal));
    return chosen;
  }

  /// Soft clauses have a ceiling, or their pressures would drown their weights.
  void press(const IndexSet& broken) {
    constexpr std::int64_t kCeiling = 10;
    for (const Node index : broken.items()) {
      ClauseState& state = states_[index];
      if (!clauses_[index].hard && state.pressure >= kCeiling * state.raise) continue;
      state.pressure += state.raise;
      for (const Node literal : clauses_[index].literals)
        add_gain(variable_of(literal), state.raise);
    }
    work_ += broken.size();
  }

  const std::vector<Clause>& clauses_;
  Random& random_;
  Labels labels_;
  std::vector<ClauseState> states_;
  std::vector<std::vector<std::pair<Node, Node>>> occurrences_;  // clause and literal
  std::vector<std::int64_t> gains_;
  std::vector<std::int64_t> flipped_at_;
  IndexSet gaining_;
  std::array<IndexSet, 2> broken_;  // soft, and hard
  long double cost_ = 0;            // exact for the 64-bit weights of WCNF
  std::int64_t flips_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

void clause_search(const Formula& formula, Labels& labels, Effort& effort) {
  ClauseSearch(formula, labels, effort.random()).run(labels, effort);
}

}  // namespace pqqa
