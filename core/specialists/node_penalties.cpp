#include <algorithm>
#include <limits>
#include <utility>

#include "pqqa/core/solutions/node_sets.hpp"
#include "pqqa/core/specialists/bit_matrix.hpp"
#include "pqqa/core/specialists/sets.hpp"
#include "pqqa/core/tuning/specialists.hpp"

namespace pqqa {
namespace {

/// Pullan and Hoos's dynamic local search, with a delay that adapts.
class PenaltySearch {
 public:
  PenaltySearch(const Adjacency& conflicts, const std::vector<double>& weights, Random& random)
      : rows_(conflicts),
        weights_(weights),
        random_(random),
        penalties_(conflicts.nodes()),
        wanted_(rows_.words()),
        once_(rows_.words()),
        twice_(rows_.words()) {
    for (Node node = 0; node < conflicts.nodes(); ++node) {
      if (weight_at(weights, node) > 0) flip_bit(wanted_, node);
    }
  }

  Labels run(Effort& effort) {
    do {
      climb();
      penalize();
    } while (effort.spend(std::exchange(work_, 0)));
    Labels labels(penalties_.size());
    for (const Node node : best_) labels[node] = 1;
    return labels;
  }

 private:
  /// Adds nodes, and trades one for another while any of the first peak's is left.
  void climb() {
    unused_ = wanted_;
    members_.clear();
    recount();
    for (std::size_t kept = 0;;) {
      if (const Node node = pick(once_); node >= 0) {
        add(node);
        kept = members_.size();
        continue;
      }
      keep_if_best();
      const Node node = kept > 0 ? pick(twice_) : -1;
      if (node < 0) return;
      const auto blocker = std::ranges::find_if(
          members_, [&](Node member) { return has_bit(rows_.row(node), member); });
      kept -= std::cmp_less(blocker - members_.begin(), kept) ? 1 : 0;
      members_.erase(blocker);
      recount();
      add(node);
    }
  }

  /// One of the least penalised among the unused nodes that are not `barred`, or -1.
  Node pick(const Bits& barred) {
    Node chosen = -1;
    auto least = std::numeric_limits<std::uint64_t>::max();
    const std::uint64_t salt = random_.bits() | 1;
    for (std::size_t word = 0; word < barred.size(); ++word) {
      for_each_bit(unused_[word] & ~barred[word], word, [&](Node node) {
        const std::uint64_t key =
            std::uint64_t{penalties_[node]} << 32 | (salt * (node + 1) * kGoldenRatio) >> 32;
        chosen = key < least ? node : chosen;
        least = std::min(least, key);
        work_ += 3;
      });
    }
    work_ += 3 * std::ssize(barred);
    return chosen;
  }

  void count(Node member) {
    const std::uint64_t* __restrict row = rows_.row(member).data();
    std::uint64_t* __restrict once = once_.data();
    std::uint64_t* __restrict twice = twice_.data();
    const std::size_t words = rows_.words();
#pragma omp simd
    for (std::size_t word = 0; word < words; ++word) {
      twice[word] |= once[word] & row[word];
      once[word] |= row[word];
    }
    work_ += std::ssize(once_) / 2 + 2;
  }

  void recount() {
    std::ranges::fill(once_, 0);
    std::ranges::fill(twice_, 0);
    for (const Node member : members_) count(member);
  }

  void add(Node node) {
    flip_bit(unused_, node);
    members_.push_back(node);
    count(node);
  }

  void keep_if_best() {
    double weight = 0;
    for (const Node member : members_) weight += weight_at(weights_, member);
    if (weight <= best_weight_) return;
    best_weight_ = weight;
    best_ = members_;
  }

  void penalize() {
    for (const Node member : members_) ++penalties_[member];
    work_ += 50;
    if (++climbs_ < delay_) return;
    climbs_ = 0;
    double penalized = 0;
    for (std::uint32_t& penalty : penalties_) {
      penalized += penalty > 0 ? 1 : 0;
      penalty -= penalty > 0 ? 1 : 0;
    }
    const bool is_too_few =
        penalized < tuning::kPenalizedShare * static_cast<double>(penalties_.size());
    delay_ = std::clamp<std::int64_t>(delay_ + (is_too_few ? 1 : -1), 1, std::ssize(penalties_));
    work_ += std::ssize(penalties_);
  }

  BitMatrix rows_;
  const std::vector<double>& weights_;
  Random& random_;
  std::vector<std::uint32_t> penalties_;
  Bits wanted_;
  Bits unused_;  // in this climb
  Bits once_;    // the nodes that one member or more conflicts with
  Bits twice_;
  std::vector<Node> members_;  // the oldest first
  std::vector<Node> best_;
  double best_weight_ = 0;
  std::int64_t climbs_ = 0;
  std::int64_t delay_ = 2;  // climbs between two fadings of the penalties
  std::int64_t work_ = 0;
};

}  // namespace

Labels search_by_node_penalties(const Adjacency& conflicts, const std::vector<double>& weights,
                                Effort& effort) {
  return PenaltySearch(conflicts, weights, effort.random()).run(effort);
}

}  // namespace pqqa
