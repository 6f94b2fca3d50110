#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include "pqqa/core/team.hpp"
#include "pqqa/optim/support/archive.hpp"

// What the processes of a team tell each other between rounds. `team` may be null.

namespace pqqa {

/// The items of all processes, in the order of their ranks.
template <typename Item>
std::vector<Item> gather_all(std::vector<Item> own, Team* team) {
  if (team == nullptr) return own;
  Archive sent;
  sent(own);
  std::vector<Item> all;
  for (const std::string& bytes : team->gather(sent.bytes())) {
    Archive{bytes}(own);
    std::ranges::move(own, std::back_inserter(all));
  }
  return all;
}

/// Rank 0's value, for a decision that follows a clock.
template <typename Value>
Value as_leader_says(Value own, Team* team) {
  return gather_all(std::vector{std::move(own)}, team).front();
}

}  // namespace pqqa
