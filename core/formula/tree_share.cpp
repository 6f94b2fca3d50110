#include "pqqa/core/formula/tree_share.hpp"

#include <algorithm>

#include "pqqa/core/formula/walk.hpp"
#include "pqqa/core/tuning/compiled.hpp"
#include "pqqa/core/tuning/linear.hpp"

namespace pqqa::compiled {

MethodPair TreeShare::assign(MethodPair methods, double steps, int replicas,
                             bool is_opening) const {
  const int places = std::min(replicas, 2);
  const double total = steps_[0] + steps_[1] + places * steps;
  const double hope = tuning::kTreeHope * total;
  const double share =
      std::clamp((gains_[1] + hope) / (gains_[0] + gains_[1] + 2 * hope),

                 is_opening || !best_ || !is_feasible(*best_) ? 0.5 : tuning::kLeastTreeShare,
                 tuning::kMostTreeShare);
  double due = share * total - steps_[1];
  // The second place is only the portfolio's hedge.
  for (int place = places - 1; place >= 0 && due > (place + 1 == places ? 0.4 : 0.8) * steps;
       --place, due -= steps)
    methods[place] = tuning::kTreeMethod;
  return methods;
}

void TreeShare::record(MethodPair methods, double steps, std::span<const double> merits) {
  const double least = std::ranges::min(merits);
  std::array<bool, 2> gained{};
  for (std::size_t replica = 0; replica < merits.size(); ++replica) {
    const int side = methods[replica % 2] == tuning::kTreeMethod ? 1 : 0;
    if (replica < 2) steps_[side] += steps;
    gained[side] = gained[side] || (best_ && is_below(merits[replica], *best_) &&
                                    !is_below(least, merits[replica]));
  }
  for (const int side : {0, 1}) gains_[side] += gained[side] ? steps_[0] + steps_[1] : 0;
  best_ = std::min(best_.value_or(least), least);
}

}  // namespace pqqa::compiled
