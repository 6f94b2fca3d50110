#include "pqqa/core/formula/walk.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/tuning/compiled.hpp"

namespace pqqa::compiled {
namespace {

/// Changes below this share of a typical cost may be rounding error.
constexpr double kNoiseShare = 1e-9;

}  // namespace

void Lessons::transfer(Archive& archive) {
  archive.fixed(conflicts);
  archive(weights, reduced_costs);
  for (auto* array : {&gains, &works}) archive.plain(std::span(*array));
  archive.plain(std::span(freezing));
}

Walk::Walk(const Network& network, const Relaxation& relaxation, Lessons& lessons, Random& random)
    : network_(network),
      space_(network.space),
      relaxation_(relaxation),
      lessons_(lessons),
      random_(random),
      position_(network),
      moves_(network, position_, random),
      chains_(network, position_, moves_, random),
      has_discrete_(
          std::ranges::any_of(space_.members, [&](Index input) { return !space_.is_real(input); })),
      best_(space_.dials.size()),
      strayed_(static_cast<Node>(space_.dials.size())),
      decays_(space_.formula.constraints.size()),
      crowds_(decays_.size()),
      tabu_until_(space_.dials.size()) {}

void Walk::load(const Setting& setting) {
  position_.load(setting);
  since_load_ = 0;
  for (Node dial = 0; dial < std::ssize(best_); ++dial)
    strayed_.assign(dial, best_[dial] != position_.setting()[dial]);
  keep_if_best();
}

void Walk::visit(const Setting& setting) {
  load(setting);
  moves_.set_focus(focus_flags(1));
}

std::vector<std::uint8_t> Walk::focus_flags(double share) const {
  const std::vector<float>& costs = lessons_.reduced_costs;
  std::vector<std::uint8_t> flags(space_.formula.first_unit(), 1);
  if (costs.size() != flags.size() || share >= 1) return flags;
  // Each choice has one input at no cost, which leaves it nothing to choose from.
  const auto choices =
      static_cast<double>(std::ranges::count(space_.dials, Dial::Kind::choice, &Dial::kind));
  std::vector<float> sorted = costs;
  const auto last = sorted.begin() + static_cast<std::int64_t>(std::lerp(
                                         choices, static_cast<double>(costs.size() - 1), share));
  std::ranges::nth_element(sorted, last);
  for (Index input = 1; input < std::ssize(flags); ++input) {
    const bool is_set =
        space_.formula.inputs[input].kind == Input::Kind::one_hot && position_.value(input) == 1;
    flags[input] = costs[input] <= *last || is_set || space_.is_real(input) ? 1 : 0;
  }
  // What a row needs in order to hold must be within reach.
  for (const Node row : position_.violated().items()) {
    const Formula& formula = space_.formula;
    const std::span<const Term> terms = formula.terms_of(formula.unit(formula.rows[row].node));
    const auto in_reach = [&](const Term& term) {
      return !formula.is_input(term.first) || flags[term.first] != 0;
    };
    if (std::ranges::any_of(terms, in_reach)) continue;
    for (const Term& term : terms) flags[term.first] = 1;
  }
  return flags;
}

void Walk::begin(const Setting& setting, double focus, double softness) {
  for (std::size_t peak = 0; peak < network_.peaks.size(); ++peak) {
    position_.set_softness(peak,
                           softness * relaxation_.priced[relaxation_.peaks[peak].first].entry);
  }
  for (std::int32_t row = 0; row < std::ssize(lessons_.weights); ++row) {
    position_.set_weight(row, lessons_.weights[row] > 0 ? lessons_.weights[row] : unit_weight(row));
  }
  own_best_ = milestone_ = std::numeric_limits<double>::infinity();
  load(setting);
  moves_.set_focus(focus_flags(focus));
  temperature_ = 0;
  std::ranges::fill(decays_, 0);
  since_decay_ = tabu_steps_ = 0;
  std::ranges::fill(tabu_until_, 0);
}

void Walk::save_weights() {
  for (std::int32_t row = 0; row < std::ssize(lessons_.weights); ++row)
    lessons_.weights[row] = position_.weight(row);
}

void Walk::keep_if_best() {
  const double own = merit();
  own_best_ = std::min(own_best_, own);
  // Taking the newer of two equals lets the search drift along a plateau.
  if (own > best_merit_) return;
  best_merit_ = own;
  while (strayed_.size() > 0) {
    const Node dial = strayed_.items().back();
    best_[dial] = position_.setting()[dial];
    strayed_.assign(dial, false);
  }
}

void Walk::note(std::span<const Change> made) {
  for (const Change& change : made) strayed_.assign(change.dial, true);
  keep_if_best();
}

std::int64_t Walk::take_work() {
  constexpr double kPassesPerLoad = 2000;
  if (static_cast<double>(since_load_) > kPassesPerLoad * space_.formula.terms.size() + 1e6)
    load(Setting(position_.setting()));
  const std::int64_t work = position_.take_work() + moves_.take_work() + 1;
  since_load_ += work;
  return work;
}

void Walk::count_conflict() {
  const IndexSet& violated = position_.violated();
  if (violated.size() == 0) return;
  ++lessons_.conflicts[space_.formula.rows[violated.items()[random_.below(violated.size())]]
                           .constraint];
}

MoveKind Walk::next_kind(bool allows_chains) {
  std::array<double, kMoveKinds> shares{};
  const auto is_open = [&](int kind) {
    return moves_.offers(static_cast<MoveKind>(kind)) &&
           (allows_chains || static_cast<MoveKind>(kind) != MoveKind::chain);
  };
  for (int kind = 0; kind < kMoveKinds; ++kind) {
    if (is_open(kind)) shares[kind] = lessons_.gains[kind] / (lessons_.works[kind] + 1);
  }
  const double best = std::ranges::max(shares);
  double total = 0;
  for (int kind = 0; kind < kMoveKinds; ++kind) {
    if (is_open(kind))
      total += best > 0 ? std::max(std::sqrt(shares[kind] / best), tuning::kLeastKindShare) : 1;
    shares[kind] = total;
  }
  const auto drawn = std::ranges::upper_bound(shares, random_.uniform() * total) - shares.begin();
  return drawn < kMoveKinds ? static_cast<MoveKind>(drawn) : MoveKind::single;
}

void Walk::find_temperature(double rate, bool is_firm) {
  constexpr int kSamples = 100;
  constexpr int kBisections = 12;
  std::vector<double> climbs;
  for (int sample = 0; sample < kSamples; ++sample) {
    if (!moves_.propose(next_kind(/*allows_chains=*/false), move_)) continue;
    const Cost parts = position_.attempt(move_);
    const double cost = is_firm ? parts.guide : parts.total();
    position_.undo();
    if (cost > kNoiseShare * relaxation_.cost && std::isfinite(cost)) climbs.push_back(cost);
  }
  temperature_ = relaxation_.cost * rate;
  if (climbs.empty()) return;
  auto [low, high] = std::ranges::minmax(climbs);
  low /= -std::log(rate);
  for (int bisection = 0; bisection < kBisections; ++bisection) {
    temperature_ = std::sqrt(low * high);
    double made = 0;
    for (const double climb : climbs) made += std::exp(-climb / temperature_);
    (made > rate * static_cast<double>(climbs.size()) ? high : low) = temperature_;
  }
}

inline bool Walk::accepts(double cost, bool counts, Tally& tally) {
  constexpr double kHopeless = 16;
  // Or the first descent would decide the kinds' shares for long.
  constexpr double kMostGain = 4;
  if (cost <= kNoiseShare * relaxation_.cost) {
    if (std::isfinite(cost)) tally.gain += std::clamp(-cost, 0.0, kMostGain * temperature_);
    return std::isfinite(cost);
  }
  tally.uphill += counts ? 1 : 0;
  if (!(cost < kHopeless * temperature_)) return false;
  const double chance = std::exp(-cost / temperature_);
  tally.climbed += counts ? chance : 0;
  return random_.uniform() < chance;
}

inline void Walk::try_move(MoveKind kind, Tally& tally) {
  if (!moves_.propose(kind, move_)) return;
  // A real can always take a step so small that it is made.
  const bool counts =
      !has_discrete_ || !space_.is_real(space_.members[space_.dials[move_[0].dial].first]);
  if (kind == MoveKind::chain) {
    return accepts(chains_.extend(move_), counts && !tally.is_firm, tally) ? note(chains_.reverse())
                                                                           : chains_.retract();
  }
  const Cost cost = position_.attempt(move_);
  if (!accepts(cost.total(), counts && (!tally.is_firm || cost.penalty == 0), tally))
    return position_.undo();
  position_.commit();
  moves_.note(move_);
  note(move_);
}

void Walk::reweigh(std::optional<double> looseness) {
  const auto rows = static_cast<std::int32_t>(space_.searched_rows);
  const std::span<const Node> violated = position_.violated().items();
  const double growth = tuning::kWeightGrowth;
  // Where many are violated, a sample of them grows.
  constexpr std::size_t kMostRaised = 64;
  const std::size_t raised = std::min(violated.size(), kMostRaised);
  const double sampled =
      violated.empty() ? 1 : static_cast<double>(raised) / static_cast<double>(violated.size());
  const double decay =
      looseness ? *looseness * sampled + (violated.empty() ? tuning::kFeasibleDecay : 0) : 0;
  // Thousands of rows that are each violated now and then are never all met by chance, so the rows
  // of a constraint also grow together while too many of them are.
  const double allowed =
      (is_feasible(own_best_) ? tuning::kFewViolated : 0) +
      looseness.value_or(0) * tuning::kViolatedPerDial * static_cast<double>(space_.dials.size());
  std::ranges::fill(crowds_, 0);
  for (std::size_t i = 0; i < raised; ++i) {
    const Node row = violated[violated.size() > raised ? random_.below(violated.size()) : i];
    const double weight = position_.weight(row);
    position_.set_weight(row,
                         std::min(weight * (1 + growth), tuning::kMostWeight * unit_weight(row)));
    if (weight * relaxation_.priced[row].entry < tuning::kHeavyRow * temperature_)
      crowds_[space_.formula.rows[row].constraint] += 1 / sampled;
  }
  for (std::size_t constraint = 0; constraint < decays_.size(); ++constraint)
    decays_[constraint] +=
        growth * (decay - (crowds_[constraint] > allowed ? tuning::kCommonGrowth : 0));

  constexpr std::int32_t kRowsPerTick = 400;
  if (++since_decay_ * kRowsPerTick < rows) return;
  since_decay_ = 0;
  for (double& factor : decays_) factor = std::exp(-factor);
  for (std::int32_t row = 0; row < rows; ++row) {
    const double weight = position_.weight(row) * decays_[space_.formula.rows[row].constraint];
    position_.set_weight(row, std::max(weight, tuning::kLeastWeight * unit_weight(row)));
  }
  std::ranges::fill(decays_, 0);
}

std::int64_t Walk::anneal(double rate, std::optional<double> looseness) {
  if (temperature_ == 0) {
    find_temperature(rate, !looseness);
    for (std::int32_t row = 0; !looseness && row < std::ssize(lessons_.weights); ++row)
      position_.set_weight(row, std::max(position_.weight(row), unit_weight(row)));
  }
  const MoveKind kind = next_kind(/*allows_chains=*/true);
  Tally tally{.is_firm = !looseness};
  std::int64_t work = 0;
  while (work < tuning::kTickWork) {
    try_move(kind, tally);
    work += take_work();
  }

  constexpr double kMemory = 0.998;
  const auto index = static_cast<int>(kind);
  lessons_.gains[index] = kMemory * lessons_.gains[index] + tally.gain / temperature_;
  lessons_.works[index] = kMemory * lessons_.works[index] + static_cast<double>(work);
  constexpr double kMilestone = 3;
  if (own_best_ < milestone_ - kMilestone * temperature_) {
    milestone_ = own_best_;
    milestone_rate_ = rate;
  }
  const double wanted = rate * tally.uphill;
  temperature_ *= std::exp(tuning::kThermostatGain * (wanted - tally.climbed) /
                           std::max(1.0, (wanted + tally.climbed) / 4));
  temperature_ = std::clamp(temperature_, kNoiseShare * relaxation_.cost,
                            tuning::kMostWeight * relaxation_.cost);
  if (space_.searched_rows > 0) reweigh(looseness);
  count_conflict();
  return work + 300;
}

std::int64_t Walk::step_tabu() {
  const double noise = kNoiseShare * relaxation_.cost;
  const bool has_rows = space_.searched_rows > 0;
  const bool repairs = position_.violated().size() > 0 && position_.objective() < own_best_ - noise;
  ++tabu_steps_;

  // The least pair wins.
  std::pair<int, double> least{std::numeric_limits<int>::max(), 0};
  int ties = 0;
  const Moves::Visit consider = [&](const Move& move) {
    const bool is_tabu = std::ranges::any_of(
        move, [&](const Change& change) { return tabu_until_[change.dial] > tabu_steps_; });
    if (is_tabu && has_rows) return;
    const Cost cost = position_.attempt(move);
    position_.undo();
    if (!std::isfinite(cost.total())) return;
    if (is_tabu && position_.objective() + cost.objective >= own_best_ - noise) return;
    // What a move does for the present aim, against what it gives up for that.
    const double gain = repairs ? -cost.penalty : -cost.guide;
    const double loss = repairs ? cost.guide : cost.penalty;
    const std::pair<int, double> rank = gain <= noise   ? std::pair(2, cost.total())
                                        : loss <= noise ? std::pair(0, cost.total())
                                                        : std::pair(1, loss / gain);
    ties = rank < least ? 1 : ties + (rank == least ? 1 : 0);
    if (rank > least || random_.below(ties) != 0) return;
    least = rank;
    chosen_ = move;
  };
  int samples = tuning::kSampledMoves;
  if (repairs) {
    const Node row = position_.violated().items()[random_.below(position_.violated().size())];
    moves_.for_each_push(space_.formula.rows[row].node, moves_.shortfall(row),
                         tuning::kSampledMoves, consider);
    samples /= 4;
  } else if (!has_rows && moves_.for_each_neighbor(tuning::kMostNeighbors, consider)) {
    samples = 0;
  }
  for (MoveKind kind{}; samples > 0; --samples) {
    if (samples % 4 == 0) kind = next_kind(/*allows_chains=*/false);
    if (moves_.propose(kind, move_)) consider(move_);
  }

  if (ties > 0) {
    position_.attempt(chosen_);
    position_.commit();
    moves_.note(chosen_);
    note(chosen_);
    const auto spread = has_rows ? 4 : tuning::flip_tenure(std::ssize(space_.dials));
    for (const Change& change : chosen_)
      tabu_until_[change.dial] = tabu_steps_ + 2 + random_.below(spread);
  }
  if (repairs) {
    const std::span<const Node> violated = position_.violated().items();
    for (std::size_t i = 0; i < std::min<std::size_t>(violated.size(), tuning::kSampledMoves);
         ++i) {
      const Node row =
          violated[violated.size() > tuning::kSampledMoves ? random_.below(violated.size()) : i];
      position_.set_weight(row, position_.weight(row) + tuning::kWeightGrowth * unit_weight(row));
    }
    count_conflict();
  }
  return take_work() + 100;
}

void Walk::transfer(Archive& archive) {
  archive(position_, moves_, best_merit_, own_best_, milestone_, milestone_rate_, strayed_,
          temperature_, since_decay_, since_load_, tabu_steps_);
  archive.fixed(best_);
  archive.fixed(decays_);
  archive.fixed(tabu_until_);
}

}  // namespace pqqa::compiled
