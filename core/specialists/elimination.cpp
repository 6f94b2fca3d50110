#include "pqqa/core/specialists/elimination.hpp"

#include <algorithm>
#include <utility>

namespace pqqa {
namespace {

/// Takes the variable of the lowest degree again and again, and joins its neighbours.
class Ordering {
 public:
  Ordering(const Adjacency& pattern, int width, Effort& effort)
      : width_(width),
        effort_(effort),
        links_(pattern.nodes()),
        degrees_(pattern.nodes()),
        by_degree_(width + 1) {
    waiting_ = effort.random().permutation(pattern.nodes());
    for (const Node node : waiting_) {
      links_[node].assign(pattern.row(node).begin(), pattern.row(node).end());
      degrees_[node] = static_cast<Node>(links_[node].size());
      enlist(node);
    }
    effort.proceed(80 * std::int64_t{pattern.nodes()});
  }

  /// The variables that are not held.
  std::vector<Node> run() {
    std::vector<Node> order;
    for (std::size_t left = links_.size(); left > 0 && effort_.proceed(std::exchange(work_, 0));
         --left) {
      if (const Node node = take_lowest(); node >= 0) {
        order.push_back(node);
        remove(node, /*joins=*/true);
      } else {
        remove(choose_held(), /*joins=*/false);
      }
    }
    return order;
  }

 private:
  static constexpr Node kGone = -1;

  void enlist(Node node) {
    if (degrees_[node] <= width_) by_degree_[degrees_[node]].push_back(node);
  }

  Node take_lowest() {
    for (Node degree = 0; degree <= width_; ++degree) {
      for (std::vector<Node>& nodes = by_degree_[degree]; !nodes.empty();) {
        const Node node = nodes.back();
        nodes.pop_back();
        if (degrees_[node] == degree) return node;
      }
    }
    return -1;
  }

  /// The one with the most neighbours among a few.
  Node choose_held() {
    constexpr int kLooks = 16;
    Node chosen = -1;
    for (int look = 0; look < kLooks;) {
      Node& node = waiting_[effort_.random().below(waiting_.size())];
      if (degrees_[node] == kGone) {
        node = waiting_.back();
        waiting_.pop_back();
        continue;
      }
      if (chosen < 0 || degrees_[node] > degrees_[chosen]) chosen = node;
      ++look;
    }
    work_ += 8 * kLooks;
    return chosen;
  }

  std::vector<Node>& pruned(Node node) {
    std::vector<Node>& links = links_[node];
    if (std::ssize(links) > degrees_[node])
      std::erase_if(links, [&](Node other) { return degrees_[other] == kGone; });
    return links;
  }

  void remove(Node node, bool joins) {
    std::vector<Node> around = std::move(pruned(node));
    degrees_[node] = kGone;
    for (const Node neighbor : around) --degrees_[neighbor];
    if (joins) {
      // The longest row is never read, so a hub costs nothing.
      std::ranges::sort(around, {}, [&](Node other) { return std::pair(degrees_[other], other); });
      for (std::size_t i = 0; i + 1 < around.size(); ++i)
        join(around[i], {&around[i + 1], around.size() - i - 1});
    }
    for (const Node neighbor : around) enlist(neighbor);
    work_ += 60 + 25 * std::ssize(around);
  }

  void join(Node node, std::span<const Node> others) {
    std::vector<Node>& links = pruned(node);
    const auto known = std::ssize(links);
    for (const Node other : others) {
      if (std::find(links.begin(), links.begin() + known, other) != links.begin() + known) continue;
      links.push_back(other);
      links_[other].push_back(node);
      ++degrees_[node];
      ++degrees_[other];
    }
    work_ += (known / 2 + 12) * std::ssize(others) + 2 * known;
  }

  int width_;
  Effort& effort_;
  std::vector<std::vector<Node>> links_;  // they may still name nodes that are gone
  std::vector<Node> degrees_;
  std::vector<std::vector<Node>> by_degree_;  // entries may be out of date
  std::vector<Node> waiting_;
  std::int64_t work_ = 0;
};

/// Dynamic programming along an order. Variables are known by their places in it.
class Eliminator {
 public:
  Eliminator(const FlipCosts& costs, const std::vector<Node>& order)
      : costs_(costs),
        order_(order),
        places_(costs.pattern.nodes(), -1),
        steps_(order.size()),
        bits_(order.size()) {
    for (Node place = 0; place < std::ssize(order); ++place) places_[order[place]] = place;
  }

  Labels run(Effort& effort) {
    Labels flips(places_.size());
    for (Node place = 0; place < std::ssize(order_); ++place) {
      find_scope(place);
      eliminate(place);
      if (!effort.proceed(std::exchange(work_, 0))) return flips;
    }
    for (auto place = std::ssize(order_) - 1; place >= 0; --place) {
      std::size_t entry = 0;
      for (const Node other : scope(place)) entry = 2 * entry + flips[order_[other]];
      flips[order_[place]] = choices_[steps_[place].first_choice + entry];
    }
    return flips;
  }

 private:
  /// A scope is the later variables on which a variable's best value depends, the latest first. In
  /// a table, the latest has the highest bit.
  struct Step {
    std::size_t scope_begin = 0;
    std::size_t scope_size = 0;
    std::size_t first_choice = 0;
    std::vector<double> message;  // its least cost by its scope
    Node first_child = -1;        // those that send it their message
    Node next_sibling = -1;
  };

  [[nodiscard]] std::span<const Node> scope(std::int64_t place) const {
    return std::span(scopes_).subspan(steps_[place].scope_begin, steps_[place].scope_size);
  }

  void find_scope(Node place) {
    Step& step = steps_[place];
    found_.clear();
    for (const Node neighbor : costs_.pattern.row(order_[place])) {
      if (places_[neighbor] > place) found_.push_back(places_[neighbor]);
    }
    for (Node child = step.first_child; child >= 0; child = steps_[child].next_sibling)
      found_.insert(found_.end(), scope(child).begin(), scope(child).end() - 1);
    std::ranges::sort(found_, std::greater());
    step.scope_begin = scopes_.size();
    std::ranges::unique_copy(found_, std::back_inserter(scopes_));
    step.scope_size = scopes_.size() - step.scope_begin;
    bits_[place] = 0;
    for (std::size_t i = 0; i < step.scope_size; ++i)
      bits_[scope(place)[i]] = static_cast<int>(step.scope_size - i);
    if (step.scope_size > 0)
      step.next_sibling = std::exchange(steps_[scopes_.back()].first_child, place);
    work_ += 150 + 10 * std::ssize(found_);
  }

  /// The table of the variable's own terms, with itself as the lowest bit.
  void tabulate_terms(Node place) {
    const Node node = order_[place];
    const std::size_t bits = steps_[place].scope_size + 1;
    pulls_.assign(bits, 0);
    table_.resize(std::size_t{1} << bits);
    table_[0] = 0;
    table_[1] = costs_.alone[node];
    for (auto arc = costs_.pattern.offsets[node]; arc < costs_.pattern.offsets[node + 1]; ++arc) {
      const Node other = places_[costs_.pattern.targets[arc]];
      if (other > place) pulls_[bits_[other]] = costs_.apart[arc];
      if (other > place || other < 0) table_[1] += costs_.apart[arc];
    }
    for (std::size_t bit = 1; bit < bits; ++bit) {
      const std::size_t half = std::size_t{1} << bit;
      const double pull = pulls_[bit];
      for (std::size_t entry = 0; entry < half; entry += 2) {
        table_[half + entry] = table_[entry] + pull;
        table_[half + entry + 1] = table_[entry + 1] - pull;
      }
    }
  }

  /// Counts through the bits that the message has, and for each through those that it lacks.
  void add_message(Node child) {
    const std::vector<double> message = std::move(steps_[child].message);
    std::size_t own = 0;
    for (const Node place : scope(child)) own |= std::size_t{1} << bits_[place];
    const std::size_t lacking = (table_.size() - 1) & ~own;
    own &= ~std::size_t{1};
    std::size_t entry = 0;
    for (std::size_t pair = 0; pair < message.size(); pair += 2, entry = (entry - own) & own) {
      const double kept = message[pair];
      const double flipped = message[pair + 1];
      std::size_t rest = 0;
      do {
        table_[entry | rest] += kept;
        table_[(entry | rest) + 1] += flipped;
        rest = (rest - lacking) & lacking;
      } while (rest != 0);
    }
    work_ += std::ssize(table_) / 2;
  }

  void eliminate(Node place) {
    Step& step = steps_[place];
    tabulate_terms(place);
    for (Node child = step.first_child; child >= 0; child = steps_[child].next_sibling)
      add_message(child);
    const std::size_t entries = table_.size() / 2;
    step.first_choice = choices_.size();
    step.message.resize(entries);
    choices_.resize(choices_.size() + entries);
    std::uint8_t* choices = &choices_[step.first_choice];
    const double* table = table_.data();
    double* message = step.message.data();
    for (std::size_t entry = 0; entry < entries; ++entry) {
      choices[entry] = table[2 * entry + 1] < table[2 * entry] ? 1 : 0;
      message[entry] = std::min(table[2 * entry], table[2 * entry + 1]);
    }
    work_ += std::ssize(table_);
  }

  const FlipCosts& costs_;
  const std::vector<Node>& order_;
  std::vector<Node> places_;  // -1 for one that is held
  std::vector<Step> steps_;
  std::vector<Node> scopes_;
  std::vector<std::uint8_t> choices_;
  // Of the step under way.
  std::vector<int> bits_;
  std::vector<Node> found_;
  std::vector<double> pulls_;
  std::vector<double> table_;
  std::int64_t work_ = 0;
};

}  // namespace

Labels cheapest_flips(const FlipCosts& costs, int width, Effort& effort) {
  const std::vector<Node> order = Ordering(costs.pattern, width, effort).run();
  return Eliminator(costs, order).run(effort);
}

}  // namespace pqqa
