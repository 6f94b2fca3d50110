#include "pqqa/core/formula/chains.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pqqa::compiled {
namespace {

constexpr double kAnyCost = std::numeric_limits<double>::infinity();
constexpr int kCandidatesPerRow = 32;

}  // namespace

Chains::Chains(const Network& network, Position& position, Moves& moves, Random& random)
    : network_(network),
      space_(network.space),
      position_(position),
      moves_(moves),
      random_(random),
      in_chain_(space_.dials.size()) {}

double Chains::cost_of(const Move& move) {
  const double cost = position_.attempt(move).total();
  position_.undo();
  return cost;
}

bool Chains::is_untouched(const Move& move) const {
  return std::ranges::none_of(move,
                              [&](const Change& change) { return in_chain_[change.dial] != 0; });
}

bool Chains::make(const Move& move, double limit) {
  const std::size_t known = reverse_.size();
  for (const Change& change : move) {
    if (in_chain_[change.dial] == 0)
      reverse_.push_back({change.dial, position_.setting()[change.dial]});
  }
  const double cost = position_.attempt(move).total();
  if (!(cost < limit) || !std::isfinite(cost)) {
    position_.undo();
    reverse_.resize(known);
    return false;
  }
  position_.for_each_touched_row([&](std::int32_t index, double change) {
    const Row& row = space_.formula.rows[index];
    const double before = position_.argument(row.node);
    if (row.excess(before + change) > row.excess(before)) disturbed_.push_back(index);
    if (known == 0 && change < 0 && !row.is_equality && before + change < 0)
      loosened_.push_back(index);
  });
  position_.commit();
  moves_.note(move);
  for (const Change& change : move) in_chain_[change.dial] = 1;
  total_ += cost;
  return true;
}

void Chains::repair() {
  constexpr std::size_t kFurtherRepairs = 4;
  random_.shuffle(disturbed_);
  // What mends the worst row often mends the others too.
  if (has_reals_)
    std::ranges::stable_sort(disturbed_, {},
                             [&](std::int32_t row) { return -std::abs(moves_.shortfall(row)); });
  const std::size_t most = 2 * disturbed_.size() + kFurtherRepairs;
  for (std::size_t next = 0; next < std::min(disturbed_.size(), most); ++next) {
    const std::int32_t row = disturbed_[next];
    if (!position_.violated().contains(row)) continue;
    double least = kAnyCost;
    moves_.for_each_push(space_.formula.rows[row].node, moves_.shortfall(row), kCandidatesPerRow,
                         [&](const Move& move) {
                           if (!is_untouched(move)) return;
                           const double cost = cost_of(move);
                           if (!(cost < least)) return;
                           least = cost;
                           best_ = move;
                         });
    // A repair that only shifts the violation may lead to one that ends it.
    const double limit = reverse_.size() < kFurtherRepairs ? kAnyCost : 0;
    if (least < limit && make(best_, limit)) disturbed_.push_back(row);
  }
}

void Chains::fill() {
  random_.shuffle(loosened_);
  int left = 2 * kCandidatesPerRow + static_cast<int>(loosened_.size());
  for (const std::int32_t row : loosened_) {
    const Index node = space_.formula.rows[row].node;
    if (left <= 0 || position_.argument(node) >= 0) continue;
    moves_.for_each_push(node, -position_.argument(node), std::min(left, kCandidatesPerRow),
                         [&](const Move& move) {
                           --left;
                           if (is_untouched(move)) make(move, 0);
                         });
  }
}

/// To the vertex of the parabola through three points.
void Chains::fit_real(Index input) {
  constexpr double kProbeShare = 0.05;
  const auto [low, high] = space_.ranges[input];
  const double here = position_.value(input);
  const double step = (here < (low + high) / 2 ? kProbeShare : -kProbeShare) * (high - low);
  const auto place = [&, low = low, high = high](double value) -> const Move& {
    trial_.assign(
        1, {space_.dial_of[input], std::clamp(space_.formula.snapped(input, value), low, high)});
    return trial_;
  };
  const double near = cost_of(place(here + step));
  const double far = cost_of(place(here + 2 * step));
  const double bend = far - 2 * near;
  const double steps = bend > 0 ? 0.5 - near / bend : (near < 0 ? 1 : -1) / kProbeShare;
  if (near != 0 || far != 0) make(place(here + steps * step), 0);
}

void Chains::fit_reals() {
  constexpr int kMostFits = 6;
  int fits = 0;
  for (std::size_t link = 0, links = reverse_.size(); link < links; ++link) {
    const Dial& dial = space_.dials[reverse_[link].dial];
    const int position = dial.kind == Dial::Kind::choice
                             ? static_cast<int>(position_.setting()[reverse_[link].dial])
                             : 0;
    const Index input = space_.members[dial.first + position];
    for (const auto* edges : {&network_.to_inner, &network_.to_sinks, &network_.couplings}) {
      const std::span<const Edge> own = (*edges)[input];
      const std::size_t start = own.empty() ? 0 : random_.below(own.size());
      for (std::size_t look = 0; look < std::min<std::size_t>(own.size(), kCandidatesPerRow);
           ++look) {
        const Edge& edge = own[(start + look) % own.size()];
        const bool is_real = space_.formula.is_input(edge.other) && space_.is_real(edge.other);
        if (is_real && edge.weight != 0 && fits++ < kMostFits) fit_real(edge.other);
      }
    }
  }
}

double Chains::extend(const Move& first) {
  for (const Change& change : reverse_) in_chain_[change.dial] = 0;
  reverse_.clear();
  disturbed_.clear();
  loosened_.clear();
  total_ = 0;
  if (!make(first, kAnyCost)) return kAnyCost;
  if (has_reals_) fit_reals();
  repair();
  fill();
  if (has_reals_ && reverse_.size() > first.size()) fit_reals();
  return total_;
}

void Chains::retract() {
  position_.attempt(reverse_);
  position_.commit();
  moves_.note(reverse_);
}

}  // namespace pqqa::compiled
