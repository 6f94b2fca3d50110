#include "pqqa/core/linear/neighborhoods.hpp"

#include <cmath>
#include <queue>

namespace pqqa::linear {
namespace {

/// Gives each column a rank. The lowest stay free.
class Ranker {
 public:
  Ranker(const Surroundings& around, const Box& box, Random& random)
      : program_(around.program),
        around_(around),
        box_(box),
        random_(random),
        ranks_(program_.width(), kUnlimited) {}

  std::vector<double> run(Neighborhood kind) {
    if (kind == Neighborhood::connected || kind == Neighborhood::support) spread();
    if (kind == Neighborhood::rows) by_rows();
    if (kind == Neighborhood::priced || kind == Neighborhood::crossing)
      by_prices(kind == Neighborhood::crossing);
    if (kind == Neighborhood::support) free_replacements();
    return std::move(ranks_);
  }

 private:
  [[nodiscard]] bool is_raised(std::int32_t column) const {
    return around_.center[column] != program_.bounds[column].low;
  }

  /// Roughly in [0, 1]: how little a change of the column promises.
  [[nodiscard]] double price(std::int32_t column) const {
    const Prices& prices = around_.prices;
    if (!prices.are_known()) return 1;
    if (std::abs(prices.values[column] - around_.center[column]) > kNearlyWhole) return 0;
    return std::abs(prices.reduced_costs[column]) / gap_;
  }

  void by_prices(bool crosses) {
    constexpr double kFloor = 1e-3;
    const double noise = 1 + 4 * random_.uniform();
    for (std::int32_t column = 0; column < program_.width(); ++column) {
      const bool differs =
          crosses && !around_.other.empty() && around_.other[column] != around_.center[column];
      ranks_[column] = differs ? -random_.uniform()
                               : (price(column) + kFloor) * std::exp(noise * random_.uniform());
    }
  }

  void by_rows() {
    double rank = 0;
    // Rows of about one length tend to be of one kind, such as the machines or the jobs.
    std::vector<std::int32_t> rows = random_.permutation(program_.height());
    if (!rows.empty() && random_.below(2) == 0) {
      const std::size_t length = program_.rows[row_of_any_entry()].size();
      std::stable_partition(rows.begin(), rows.end(), [&](std::int32_t row) {
        return program_.rows[row].size() < 2 * length && length < 2 * program_.rows[row].size();
      });
    }
    for (const std::int32_t row : rows) {
      for (const Entry& entry : program_.rows[row])
        ranks_[entry.index] = std::min(ranks_[entry.index], rank + random_.uniform());
      ++rank;
    }
  }

  std::int32_t row_of_any_entry() {
    const std::span<const Entry> column = program_.columns[random_.below(program_.width())];
    return column.empty() ? 0 : column[random_.below(column.size())].index;
  }

  /// Distances from a random column, with random lengths that are longer for longer rows.
  void spread() {
    using Arrival = std::pair<double, std::int32_t>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
    std::vector<bool> is_queued(program_.height());
    const double pickiness = random_.uniform();
    const auto reach = [&](std::int32_t column, double distance) {
      ranks_[column] = distance;
      for (const Entry& entry : program_.columns[column]) {
        if (is_queued[entry.index]) continue;
        is_queued[entry.index] = true;
        const auto length = static_cast<double>(program_.rows[entry.index].size());
        queue.emplace(distance + std::pow(length, pickiness) * random_.uniform(), entry.index);
      }
    };
    std::int32_t first = random_.below(program_.width());
    for (std::int32_t tries = program_.width();
         tries > 0 && (box_[first].is_fixed() || !is_raised(first)); --tries)
      first = random_.below(program_.width());
    reach(first, 0);
    for (; !queue.empty();) {
      const auto [distance, row] = queue.top();
      queue.pop();
      for (const Entry& entry : program_.rows[row]) {
        if (std::isinf(ranks_[entry.index]) && !box_[entry.index].is_fixed())
          reach(entry.index, distance + random_.uniform() * (1 + price(entry.index)));
      }
    }
  }

  /// What is at its lower bound is left to the propagation, unless that leaves too much.
  void free_replacements() {
    constexpr double kKeptShare = 0.15;
    std::vector<std::int32_t> raised;
    for (std::int32_t column = 0; column < program_.width(); ++column) {
      if (is_raised(column) && program_.is_integer(column) && !box_[column].is_fixed())
        raised.push_back(column);
    }
    std::ranges::stable_sort(raised, {}, [&](std::int32_t column) { return ranks_[column]; });
    for (std::int32_t column = 0; column < program_.width(); ++column)
      ranks_[column] =
          kKeptShare * (0.5 + 1 / (1 + 1 / (price(column) + 0.01) * (0.5 + random_.uniform())));
    for (std::size_t place = 0; place < raised.size(); ++place)
      ranks_[raised[place]] = static_cast<double>(place) / static_cast<double>(raised.size());
  }

  const Program& program_;
  const Surroundings& around_;
  const Box& box_;
  Random& random_;
  double gap_ = std::max(program_.objective(around_.center) - around_.prices.bound, kNearlyWhole);
  std::vector<double> ranks_;
};

}  // namespace

void fix_outside(Neighborhood kind, const Surroundings& around, std::int32_t size, Box& box,
                 Random& random) {
  const Program& program = around.program;
  if (box.free_integers() <= size) return;
  std::vector<double> ranks = Ranker(around, box, random).run(kind);
  for (std::int32_t row = 0; row < program.height(); ++row) {
    if (program.sides[row].excess(dot(program.rows[row], around.center)) <= kNearlyWhole) continue;
    for (const Entry& entry : program.rows[row]) ranks[entry.index] = -1 - random.uniform();
  }
  std::vector<std::pair<double, std::int32_t>> order;
  for (std::int32_t column = 0; column < program.width(); ++column) {
    if (program.is_integer(column) && !box[column].is_fixed())
      order.emplace_back(-ranks[column], column);
  }
  std::ranges::sort(order);
  for (const auto& [rank, column] : order) {
    if (box.free_integers() <= size) return;
    const double value = std::rint(around.center[column]);
    box.try_narrow(column, {value, value});
  }
}

}  // namespace pqqa::linear
