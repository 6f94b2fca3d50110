#include "pqqa/core/formula/portfolio.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "pqqa/core/tuning/compiled.hpp"

namespace pqqa::compiled {

using tuning::kMethods;

bool is_below(double merit, double other) {
  constexpr double kRoundingError = 1e-9;
  return merit < other - kRoundingError * std::abs(other);
}

double Portfolio::win_rate(int method) const {
  constexpr double kComparable = 3;
  // One win and one loss to start with.
  double wins = 1;
  double games = 2;
  double longest = 0;
  for (const Trial& trial : trials_) longest = std::max(longest, trial.steps);
  for (const Trial& own : trials_) {
    if (own.method != method) continue;
    double won = 0;
    double met = 0;
    for (const Trial& other : trials_) {
      if (other.method == method || !kMethods[other.method].is_fresh) continue;
      const bool loses = is_below(other.merit, own.merit);
      const bool beats = is_below(own.merit, other.merit);
      // To beat a far longer round counts too, as does to lose to a far shorter one.
      if (other.steps > kComparable * own.steps && !beats) continue;
      if (own.steps > kComparable * other.steps && !loses) continue;
      won += beats ? 1 : loses ? 0 : 0.5;
      ++met;
    }
    // What happens in rounds far shorter than those to come says little.
    const double weight = std::min(1.0, std::pow(4 * own.steps / longest, 0.75));
    wins += met > 0 ? weight * won / met : 0;
    games += met > 0 ? weight : 0;
  }
  return wins / games;
}

template <typename Counts>
double Portfolio::improvement_rate(const Counts& counts) const {
  constexpr double kMemory = 0.98;
  double gains = 0.5;
  double tries = 4;
  double weight = 1;
  for (auto trial = trials_.rbegin(); trial != trials_.rend(); ++trial, weight *= kMemory) {
    if (!counts(trial->method)) continue;
    gains += trial->improved ? weight : 0;
    tries += weight;
  }
  return gains / tries;
}

MethodPair Portfolio::choose(const Scope& scope, Random& random) const {
  constexpr double kLeastGroupShare = 0.15;
  const double fresh_rate = improvement_rate([](int method) { return kMethods[method].is_fresh; });
  const double reuse_rate = improvement_rate([](int method) { return !kMethods[method].is_fresh; });
  const double reuse_share = std::clamp(reuse_rate / (reuse_rate + 2 * fresh_rate),
                                        kLeastGroupShare, 1 - kLeastGroupShare);
  const auto is_untried = [&](int method) {
    return std::ranges::find(trials_, method, &Trial::method) == trials_.end();
  };
  const bool may_relax = scope.may_relax && scope.may_walk;
  // Each replica needs reduced costs of its own.
  if (!scope.must_reuse && may_relax && is_untried(tuning::kRelaxingPair[0]))
    return tuning::kRelaxingPair;
  const bool reuses = scope.must_reuse || (scope.may_reuse && random.uniform() < reuse_share);

  const auto draw = [&](double keenness, int other) {
    constexpr double kUntried = 1e3;
    constexpr double kRepeat = 0.3;
    std::array<double, kMethods.size()> shares{};
    double total = 0;
    for (int method = 0; method < std::ssize(kMethods); ++method) {
      const tuning::Method& kind = kMethods[method];
      // The weighted search is the walk's tabu search for linear rows, and far faster.
      const bool is_offered =
          kind.is_linear ? scope.is_linear
                         : scope.may_walk && !(scope.is_linear && kind.is_tabu && !kind.relaxes);
      if (kind.is_fresh != reuses && (may_relax || !kind.relaxes) && is_offered) {
        const double share = reuses ? improvement_rate([&](int own) { return own == method; })
                                    : std::pow(win_rate(method), keenness);
        total += share * (method == other ? kRepeat : is_untried(method) ? kUntried : 1);
      }
      shares[method] = total;
    }
    return static_cast<int>(std::ranges::upper_bound(shares, random.uniform() * total) -
                            shares.begin());
  };
  // The favourite, and a hedge against a ranking that short rounds got wrong.
  const int favourite = draw(6, -1);
  return {favourite, draw(4, favourite)};
}

void Portfolio::record(MethodPair methods, double steps, std::span<const double> merits) {
  constexpr std::size_t kMostPerMethod = 2;
  constexpr std::size_t kMostTrials = 240;
  for (std::size_t parity = 0; parity < methods.size(); ++parity) {
    if (methods[parity] == tuning::kTreeMethod) continue;
    std::vector<double> leaders;
    for (std::size_t replica = parity; replica < merits.size(); replica += methods.size())
      leaders.push_back(merits[replica]);
    std::ranges::sort(leaders);
    leaders.resize(std::min(leaders.size(), kMostPerMethod));
    for (const double merit : leaders)
      trials_.push_back({methods[parity], steps, merit, best_ && is_below(merit, *best_)});
  }
  const double least = std::ranges::min(merits);
  best_ = std::min(best_.value_or(least), least);
  if (trials_.size() > kMostTrials) trials_.erase(trials_.begin(), trials_.end() - kMostTrials);
}

}  // namespace pqqa::compiled
