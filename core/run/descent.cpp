#include "pqqa/core/run/descent.hpp"

#include <algorithm>
#include <utility>

#include "pqqa/core/run/backend.hpp"

namespace pqqa {
namespace {

/// The moves within one block, by number.
class BlockMoves {
 public:
  explicit BlockMoves(const Block& block) : block_(block), size_(block.variables) {
    const bool fixed = block.kind == Block::Kind::real;
    if (!fixed && block.kind != Block::Kind::permutation) {
      changes_ = block.is_continuous() ? 2 : block.values - 1;
    }
    // Ordered values can also trade a unit, which keeps their sum or their difference.
    const bool ordered = block.kind == Block::Kind::integer || block.kind == Block::Kind::one_of;
    trades_ = fixed ? 0 : ordered ? 5 : 1;
  }

  [[nodiscard]] std::int64_t singles() const { return size_ * changes_; }
  [[nodiscard]] std::int64_t pairs() const { return size_ * (size_ - 1) / 2 * trades_; }

  /// `move` counts the singles, and then the pairs.
  void apply(std::int64_t move, Labels& labels) const {
    std::int32_t* own = &labels[block_.first_variable];
    if (move < singles()) {
      std::int32_t& label = own[move / changes_];
      const auto change = static_cast<std::int32_t>(move % changes_);
      if (block_.is_continuous()) return shift(label, change);
      label = (label + 1 + change) % block_.values;
      return;
    }
    // Each variable with those up to half way round gives every pair once.
    const std::int64_t pair = (move - singles()) / trades_;
    const auto trade = static_cast<std::int32_t>((move - singles()) % trades_);
    std::int32_t& first = own[pair % size_];
    std::int32_t& second = own[(pair % size_ + 1 + pair / size_) % size_];
    if (trade == trades_ - 1) return std::swap(first, second);
    shift(first, trade % 2);
    shift(second, trade / 2);
  }

 private:
  void shift(std::int32_t& label, std::int32_t upwards) const {
    label = std::clamp(label + 2 * upwards - 1, 0, block_.values - 1);
  }

  const Block& block_;
  std::int64_t size_;
  std::int64_t changes_ = 0;
  std::int64_t trades_ = 0;
};

struct Neighborhood {
  std::vector<Labels> rows;  // the centre first
  bool complete = true;
};

/// All neighbours, or a random `most` of each kind.
Neighborhood list_neighbors(const Domain& domain, const Labels& labels, std::int64_t most,
                            Random& random) {
  Neighborhood around{{labels}};
  for (const Block& block : domain.blocks()) {
    const BlockMoves moves(block);
    for (const auto& [first, count] : {std::pair<std::int64_t, std::int64_t>{0, moves.singles()},
                                       {moves.singles(), moves.pairs()}}) {
      around.complete = around.complete && count <= most;
      for (std::int64_t index = 0; index < std::min(count, most); ++index) {
        moves.apply(first + (count <= most ? index : random.below(count)),
                    around.rows.emplace_back(labels));
        if (around.rows.back() == labels) around.rows.pop_back();
      }
    }
  }
  return around;
}

std::pair<double, double> rank(const Score& score) { return {score.violation, score.objective}; }

void kick(const Domain& domain, Labels& labels, Random& random) {
  constexpr int kMoves = 3;
  for (int move = 0; move < kMoves; ++move) {
    const BlockMoves moves(domain.blocks()[random.below(domain.blocks().size())]);
    if (const auto count = moves.singles() + moves.pairs(); count > 0)
      moves.apply(random.below(count), labels);
  }
}

Candidate descend_once(const Problem& problem, Labels labels, Effort& effort) {
  constexpr int kMostPasses = 100;
  constexpr std::int64_t kCellsPerCall = 1 << 16;
  constexpr std::int64_t kWorkPerCall = 150'000;
  constexpr std::int64_t kWorkPerCell = 15;
  constexpr double kLeastGain = 1e-6;
  const Domain domain = problem.domain();
  const bool has_reals = domain.has(Block::Kind::real);
  const std::int64_t most =
      std::clamp<std::int64_t>(kCellsPerCall / domain.cells(), 4, has_reals ? 64 : 1024);

  for (int pass = 1;; ++pass) {
    auto [rows, complete] = list_neighbors(domain, labels, most, effort.random());
    if (has_reals) {
      rows = tensor_backend().refine_reals(problem, rows, effort);
      rows.insert(rows.begin(), labels);
    }
    const std::vector<Score> scores = tensor_backend().scores(problem, rows);
    const auto best = std::ranges::min_element(scores, {}, rank);
    labels = rows[best - scores.begin()];

    // Reals can gain in their last digits for ever.
    const double noise = has_reals ? kLeastGain * std::abs(best->objective) : 0;
    const bool gained = has_reals && !best->feasible && !scores[0].feasible
                            ? best->violation < scores[0].violation / 2
                            : best->violation < scores[0].violation ||
                                  best->objective < scores[0].objective - noise;
    const std::int64_t work = kWorkPerCall + kWorkPerCell * std::ssize(rows) * domain.cells();
    // A sample of the neighbours can go on gaining for long, so it keeps to the allowance.
    const bool unmetered = gained && (complete || !best->feasible);
    const bool goes_on = unmetered ? effort.proceed(work) : effort.spend(work) && !complete;
    if (!goes_on || pass == kMostPasses) return {std::move(labels), *best};
  }
}

}  // namespace

void descend(const Problem& problem, Labels& labels, Effort& effort) {
  if (labels.empty()) return;
  Candidate best = descend_once(problem, labels, effort);
  while (effort.spend(0)) {
    labels = best.labels;
    kick(problem.domain(), labels, effort.random());
    Candidate next = descend_once(problem, labels, effort);
    if (rank(next.score) <= rank(best.score)) best = std::move(next);
  }
  labels = std::move(best.labels);
}

}  // namespace pqqa
