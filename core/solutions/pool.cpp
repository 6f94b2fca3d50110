#include "pqqa/core/solutions/pool.hpp"

#include <algorithm>

#include "pqqa/core/solutions/incumbents.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {

bool Pool::is_close(const Candidate& first, const Candidate& second) const {
  return hamming_distance(first.labels, second.labels) < min_distance_;
}

bool Pool::admits(const Candidate& candidate) const {
  if (is_full() && !beats(problem_, candidate.score, members_.back().score)) return false;
  return std::ranges::none_of(members_, [&](const Candidate& member) {
    return !beats(problem_, candidate.score, member.score) && is_close(candidate, member);
  });
}

void Pool::add(const Candidate& candidate) {
  if (!admits(candidate)) return;
  std::erase_if(members_, [&](const Candidate& member) { return is_close(candidate, member); });
  const auto place = std::ranges::find_if(members_, [&](const Candidate& member) {
    return beats(problem_, candidate.score, member.score);
  });
  members_.insert(place, candidate);
  if (members_.size() > capacity_) members_.pop_back();
}

std::vector<Candidate> Pool::neighbors(Random random, Control& control) const {
  constexpr std::size_t kLeastTries = 256;
  const Domain domain = problem_.domain();
  if (members_.empty() || min_distance_ > domain.variables()) return {};
  Pool grown = *this;
  for (auto tries = kLeastTries + 8 * capacity_; tries > 0 && !control.stopped(); --tries) {
    Labels labels = grown.members_[random.below(grown.members_.size())].labels;
    for (auto changes = min_distance_ + random.below(2); changes > 0; --changes) {
      const Block& block = domain.blocks()[random.below(domain.blocks().size())];
      auto& label = labels[block.first_variable + random.below(block.variables)];
      const int shift = block.is_continuous() ? (block.values - 2) * random.below(2)
                                              : random.below(std::max(block.values - 1, 1));
      label = (label + 1 + shift) % block.values;
    }
    grown.add(make_candidate(problem_, std::move(labels)));
  }
  std::erase_if(grown.members_, [&](const Candidate& member) { return !admits(member); });
  return std::move(grown.members_);
}

void Pool::transfer(Archive& archive) {
  archive(members_);
  if (members_.size() > capacity_) throw InputError("it holds too many solutions");
  for (const Candidate& member : members_) problem_.domain().check(member.labels);
}

}  // namespace pqqa
