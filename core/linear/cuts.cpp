#include "pqqa/core/linear/cuts.hpp"

#include <cmath>
#include <optional>

#include "pqqa/core/tuning/linear.hpp"

namespace pqqa::linear {
namespace {

/// In an equation, weight × the distance of a column or of a row's sum from one of its ends.
struct Distance {
  std::int32_t variable;
  double weight;
  double value;
  double end;
  bool is_from_high;
  bool is_whole;
  bool is_inside;
};

/// The equation Σ distances = total, divided by `divisor` and rounded down.
struct Rounding {
  double divisor;
  double total;

  [[nodiscard]] double fraction() const { return total / divisor - high(); }
  [[nodiscard]] double high() const { return std::floor(total / divisor); }
  [[nodiscard]] double weight(const Distance& distance) const {
    const double own = distance.weight / divisor;
    if (!distance.is_whole) return std::min(own, 0.0) / (1 - fraction());
    return std::floor(own) + std::max(own - std::floor(own) - fraction(), 0.0) / (1 - fraction());
  }
};

class Cutter {
 public:
  Cutter(const Program& program, std::span<const Range> bounds, Simplex& simplex,
         std::int64_t& work)
      : program_(program),
        bounds_(bounds),
        simplex_(simplex),
        work_(work),
        values_(simplex.values()),
        sum_(program.width()) {
    for (std::int32_t row = 0; row < program.height(); ++row) {
      sums_.push_back(dot(program.rows[row], values_));
      const auto is_whole = [](double value) { return value == std::rint(value); };
      whole_rows_.push_back(is_whole(program.sides[row].low) && is_whole(program.sides[row].high) &&
                            std::ranges::all_of(program.rows[row], [&](const Entry& entry) {
                              return program.is_integer(entry.index) && is_whole(entry.value);
                            }));
    }
    work_ += 2 * program.pass_work();
  }

  std::vector<Cut> run() {
    const std::int64_t allowed = tuning::kCuttingPasses * program_.pass_work();
    std::int64_t limit = work_ + allowed;
    for (std::int32_t row = 0; row < program_.height() && work_ < limit; ++row) {
      if (is_tight(row)) round_chain(row);
    }
    limit = work_ + allowed;
    for (const std::int32_t place : fractional_places()) {
      if (work_ >= limit) break;
      round_rows(simplex_.isolating_rows(place));
      work_ += simplex_.take_work();
    }
    return select();
  }

 private:
  [[nodiscard]] bool is_tight(std::int32_t row) const {
    const Range sides = program_.sides[row];
    return std::min(sums_[row] - sides.low, sides.high - sums_[row]) < kNearlyWhole;
  }
  [[nodiscard]] bool is_inside(std::int32_t column) const {
    return std::min(values_[column] - bounds_[column].low, bounds_[column].high - values_[column]) >
           kNearlyWhole;
  }

  [[nodiscard]] std::vector<std::int32_t> fractional_places() const {
    constexpr double kFarthestFromHalf = 0.48;
    const auto from_half = [&](std::int32_t place) {
      const std::int32_t column = simplex_.basis()[place];
      if (column >= program_.width() || !program_.is_integer(column)) return 1.0;
      return std::abs(values_[column] - std::floor(values_[column]) - 0.5);
    };
    std::vector<std::int32_t> places;
    for (std::int32_t place = 0; place < program_.height(); ++place) {
      if (from_half(place) < kFarthestFromHalf) places.push_back(place);
    }
    std::ranges::stable_sort(places, {}, from_half);
    places.resize(std::min<std::size_t>(places.size(), tuning::kMostCuts));
    return places;
  }

  const std::vector<Entry>& sum_of(std::span<const Entry> rows) {
    for (const auto [row, factor] : rows) {
      sum_.add(program_.rows[row], factor);
      work_ += 8 * std::ssize(program_.rows[row]);
    }
    return sum_.take();
  }

  /// The shortest tight row of the column that is not among `rows`, with its coefficient there.
  std::optional<Entry> row_to_cancel(std::int32_t column, std::span<const Entry> rows) {
    std::optional<Entry> best;
    for (const Entry& entry : program_.columns[column]) {
      const bool is_shorter =
          !best || program_.rows[entry.index].size() < program_.rows[best->index].size();
      if (is_shorter && is_tight(entry.index) &&
          std::ranges::find(rows, entry.index, &Entry::index) == rows.end())
        best = entry;
    }
    work_ += 5 * std::ssize(program_.columns[column]);
    return best;
  }

  /// Reals that lie inside their bounds weaken a cut, so other tight rows cancel them.
  void round_chain(std::int32_t first) {
    constexpr int kLongestChain = 5;
    std::vector<Entry> rows{{first, 1}};
    for (int length = 0; length < kLongestChain; ++length) {
      std::optional<Entry> next;
      for (const auto [column, value] : std::vector(sum_of(rows))) {
        if (program_.is_integer(column) || !is_inside(column)) continue;
        const std::optional<Entry> other = row_to_cancel(column, rows);
        if (!other) continue;
        const Entry scaled{other->index, -value / other->value};
        if (program_.rows[other->index].size() == 2) {
          rows.push_back(scaled);
        } else {
          next = scaled;
        }
      }
      if (round_rows(rows) || !next) return;
      rows.push_back(*next);
    }
  }

  /// False if the variable has no end.
  bool add_distance(std::int32_t variable, double weight, double value, Range range,
                    bool is_whole) {
    const bool is_from_high = range.high - value < value - range.low;
    const double end = is_from_high ? range.high : range.low;
    if (std::isinf(end)) return false;
    total_ -= weight * end;
    if (range.is_fixed()) return true;
    const double distance = std::abs(value - end);
    distances_.push_back({variable, is_from_high ? -weight : weight, distance, end, is_from_high,
                          is_whole, distance > kNearlyWhole});
    return true;
  }

  double depth(Rounding rounding) {
    constexpr double kLeastFraction = 0.02;
    constexpr double kLargestSide = 1e7;
    if (std::min(rounding.fraction(), 1 - rounding.fraction()) < kLeastFraction ||
        std::abs(rounding.high()) > kLargestSide)
      return 0;
    double excess = -rounding.high();
    double squares = kNearlyWhole;
    for (const Distance& distance : distances_) {
      const double weight = rounding.weight(distance);
      excess += weight * distance.value;
      squares += weight * weight;
    }
    work_ += 12 * std::ssize(distances_);
    return excess / std::sqrt(squares);
  }

  bool round_rows(std::span<const Entry> rows) {
    constexpr std::size_t kMostDivisors = 4;
    distances_.clear();
    total_ = 0;
    for (const auto [column, weight] : sum_of(rows)) {
      if (!add_distance(column, weight, values_[column], bounds_[column],
                        program_.is_integer(column)))
        return false;
    }
    std::vector<double> divisors;
    for (const Distance& distance : distances_) {
      const double size = std::abs(distance.weight);
      if (distance.is_whole && distance.is_inside && size > kNearlyWhole &&
          divisors.size() < kMostDivisors && std::ranges::count(divisors, size) == 0)
        divisors.push_back(size);
    }
    for (const auto [row, factor] : rows) {
      if (!add_distance(program_.width() + row, -factor, sums_[row], program_.sides[row],
                        whole_rows_[row]))
        return false;
    }
    Rounding best{1, total_};
    double deepest = 0;
    const auto consider = [&](double divisor) {
      if (const double own = depth({divisor, total_}); own > deepest) {
        deepest = own;
        best.divisor = divisor;
      }
    };
    for (const double divisor : divisors) {
      for (const double sign : {1, -1}) consider(sign * divisor);
    }
    if (deepest <= tuning::kShallowestCut) return false;
    for (const double divisor = best.divisor; const double part : {2, 4}) consider(divisor / part);
    return add_cut(best);
  }

  bool add_cut(Rounding rounding) {
    constexpr double kSmallestShare = 1e-5;
    Cut cut{.high = rounding.high()};
    for (const Distance& distance : distances_) {
      const double weight = (distance.is_from_high ? -1 : 1) * rounding.weight(distance);
      if (weight == 0) continue;
      cut.high += weight * distance.end;
      if (distance.variable < program_.width()) {
        sum_.add(distance.variable, weight);
      } else {
        sum_.add(program_.rows[distance.variable - program_.width()], weight);
        work_ += 8 * std::ssize(program_.rows[distance.variable - program_.width()]);
      }
    }
    const std::vector<Entry>& entries = sum_.take();
    double largest = 0;
    for (const Entry& entry : entries) largest = std::max(largest, std::abs(entry.value));
    double squares = 0;
    for (const auto [column, value] : entries) {
      if (std::abs(value) < kSmallestShare * largest || bounds_[column].is_fixed()) {
        cut.high -= bounds_[column].times(value).low;
      } else {
        cut.entries.push_back({column, value});
        squares += value * value;
      }
    }
    if (squares == 0 || std::ssize(cut.entries) > tuning::kDensestCut + program_.width() / 10)
      return false;
    const double norm = std::sqrt(squares);
    for (Entry& entry : cut.entries) entry.value /= norm;
    cut.high = cut.high / norm + 1e-10 * (1 + std::abs(cut.high / norm));
    cut.depth = dot(cut.entries, values_) - cut.high;
    if (!(cut.depth > tuning::kShallowestCut)) return false;
    cuts_.push_back(std::move(cut));
    return true;
  }

  std::vector<Cut> select() {
    constexpr double kMostParallel = 0.7;
    std::ranges::stable_sort(cuts_, std::greater(), &Cut::depth);
    std::vector<Cut> chosen;
    std::vector<double> dense(program_.width());
    std::int64_t entries = 0;
    for (Cut& cut : cuts_) {
      if (std::ssize(chosen) >= tuning::kMostCuts || 2 * entries > program_.rows.entries()) break;
      for (const auto [column, value] : cut.entries) dense[column] = value;
      const bool is_new = std::ranges::none_of(
          chosen, [&](const Cut& other) { return dot(other.entries, dense) > kMostParallel; });
      for (const Entry& entry : cut.entries) dense[entry.index] = 0;
      work_ += entries;
      if (!is_new) continue;
      entries += std::ssize(cut.entries);
      chosen.push_back(std::move(cut));
    }
    return chosen;
  }

  const Program& program_;
  std::span<const Range> bounds_;
  Simplex& simplex_;
  std::int64_t& work_;
  std::vector<double> values_;
  std::vector<double> sums_;
  std::vector<bool> whole_rows_;
  Accumulator sum_;
  std::vector<Distance> distances_;
  double total_ = 0;
  std::vector<Cut> cuts_;
};

}  // namespace

std::vector<Cut> find_cuts(const Program& program, std::span<const Range> bounds, Simplex& simplex,
                           std::int64_t& work) {
  return Cutter(program, bounds, simplex, work).run();
}

}  // namespace pqqa::linear
