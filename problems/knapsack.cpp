#include "pqqa/problems/knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pqqa/core/effort.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {

/// A choice of items, with the room that it leaves.
class Knapsack::Load {
 public:
  Load(const KnapsackTable& table, const Labels& labels)
      : table_(&table), taken_(labels.size()), room_(table.capacities) {
    // Decimal weights that fill a capacity exactly may miss it in binary.
    constexpr double kRoundingError = 1e-14;
    for (double& room : room_) room += kRoundingError * room;
    for (Node item = 0; item < std::ssize(labels); ++item) set(item, labels[item]);
  }

  void set(Node item, std::int32_t label) {
    const int change = label - std::exchange(taken_[item], label);
    if (change == 0) return;
    profit_ += change * table_->profits[item];
    for (std::size_t k = 0; k < room_.size(); ++k) room_[k] -= change * weight(k, item);
  }

  [[nodiscard]] bool has_room_for(Node item) const {
    for (std::size_t k = 0; k < room_.size(); ++k) {
      if (weight(k, item) > room_[k]) return false;
    }
    return true;
  }

  [[nodiscard]] double excess() const {
    double total = 0;
    for (const double room : room_) total -= std::min(room, 0.0);
    return total;
  }

  [[nodiscard]] double profit() const { return profit_; }
  [[nodiscard]] const Labels& taken() const { return taken_; }

 private:
  [[nodiscard]] double weight(std::size_t limit, Node item) const {
    return table_->weights[limit * taken_.size() + item];
  }

  const KnapsackTable* table_;
  Labels taken_;
  std::vector<double> room_;
  double profit_ = 0;
};

Knapsack::Knapsack(KnapsackTable table)
    : table_(std::move(table)), by_efficiency_(table_.profits.size()) {
  const std::size_t items = table_.profits.size();
  const auto usable = [](double size) { return size >= 0 && std::isfinite(size); };
  if (table_.capacities.empty() || table_.weights.size() != items * table_.capacities.size() ||
      !std::ranges::all_of(table_.weights, usable) ||
      !std::ranges::all_of(table_.capacities, usable)) {
    throw InputError("a knapsack needs capacities, and a weight per item for each, all 0 or more");
  }
  constexpr double kTiny = 1e-100;
  std::vector<double> room_taken(items, kTiny);
  for (std::size_t at = 0; at < table_.weights.size(); ++at) {
    room_taken[at % items] += table_.weights[at] / (table_.capacities[at / items] + kTiny);
  }
  std::iota(by_efficiency_.begin(), by_efficiency_.end(), 0);
  std::ranges::stable_sort(by_efficiency_, {},
                           [&](Node i) { return -table_.profits[i] / room_taken[i]; });
}

Score Knapsack::score(const Labels& labels) const {
  const Load load(table_, labels);
  return {load.profit(), load.excess() == 0, load.excess()};
}

Metrics Knapsack::metrics(const Labels& labels) const {
  Metrics metrics{{"items", std::ranges::count(labels, 1)}};
  if (table_.stated_optimum != 0) metrics.emplace_back("stated_optimum", table_.stated_optimum);
  return metrics;
}

std::optional<double> Knapsack::bound() const {
  double all = 0;
  for (const double profit : table_.profits) all += std::max(profit, 0.0);
  return all;
}

void Knapsack::refit(Load& load, Node kept) const {
  for (auto item = by_efficiency_.rbegin(); item != by_efficiency_.rend() && load.excess() > 0;
       ++item) {
    if (*item != kept) load.set(*item, 0);
  }
  for (const Node item : by_efficiency_) {
    if (item != kept && table_.profits[item] > 0 && load.has_room_for(item)) load.set(item, 1);
  }
}

void Knapsack::repair(Labels& labels) const {
  Load load(table_, labels);
  refit(load, -1);
  labels = load.taken();
}

void Knapsack::polish(Labels& labels, Effort& effort) const {
  constexpr int kMostChanges = 4;
  const auto items = static_cast<Node>(labels.size());
  Load best(table_, labels);
  Load trial = best;
  while (items > 0 && effort.spend(100 + 8 * items + std::ssize(table_.weights) / 2)) {
    trial = best;
    Node item = 0;
    for (int changes = 1 + effort.random().below(kMostChanges); changes > 0; --changes) {
      item = effort.random().below(items);
      trial.set(item, 1 - trial.taken()[item]);
    }
    refit(trial, item);
    if (trial.excess() == 0 && trial.profit() >= best.profit()) best = trial;
  }
  labels = best.taken();
}

}  // namespace pqqa
