#pragma once

#include <vector>

#include "pqqa/core/control.hpp"
#include "pqqa/core/problem.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa {

/// The best solutions met that keep Options::min_distance from each other, the best first.
class Pool {
 public:
  Pool(const Problem& problem, const Options& options)
      : problem_(problem), capacity_(options.solutions), min_distance_(options.min_distance) {}

  /// It displaces worse members that are too close, and yields to any other such member.
  void add(const Candidate& candidate);

  /// Solutions near the members that would earn a place. An anneal ends in local optima, and the
  /// second best solution is often none.
  [[nodiscard]] std::vector<Candidate> neighbors(Random random, Control& control) const;

  [[nodiscard]] bool is_full() const { return members_.size() == capacity_; }
  [[nodiscard]] const std::vector<Candidate>& members() const { return members_; }

  void transfer(Archive& archive);

 private:
  [[nodiscard]] bool is_close(const Candidate& first, const Candidate& second) const;
  [[nodiscard]] bool admits(const Candidate& candidate) const;

  const Problem& problem_;
  std::size_t capacity_;
  std::int64_t min_distance_;
  std::vector<Candidate> members_;
};

}  // namespace pqqa
