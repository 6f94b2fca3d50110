#include "pqqa/core/formula/position.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "pqqa/core/formula/passes.hpp"

namespace pqqa::compiled {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();
/// A peak's mass is summed anew once it has grown or shrunk so much that it loses digits.
constexpr double kMassRange = 1e5;

}  // namespace

Position::Position(const Network& network)
    : network_(network),
      space_(network.space),
      formula_(space_.formula),
      first_unit_(formula_.first_unit()),
      setting_(space_.dials.size()),
      values_(formula_.nodes()),
      fields_(first_unit_),
      slots_(formula_.units.size()),
      peaks_(network.peaks.size()),
      holders_(space_.dials.size()),
      violated_(static_cast<Node>(space_.searched_rows)),
      input_changes_(first_unit_),
      sinks_(formula_.units.size() + 1),
      waiting_(std::ranges::max(network.levels) + 1) {
  for (Index unit = first_unit_; unit < formula_.nodes(); ++unit) {
    slot(unit) = {.cost = network.costs[unit],
                  .level = network.levels[unit],
                  .function = formula_.unit(unit).function};
  }
  for (std::int32_t index = 0; index < static_cast<std::int32_t>(space_.searched_rows); ++index) {
    const Row& row = formula_.rows[index];
    Slot& own = slot(row.node);
    own.row = index;
    own.weight = row.weight;
    own.squares = row.weight > 0 && row.is_equality;
    // Sums that are updated move by move carry some rounding error.
    constexpr double kRoundingError = 1e-10;
    own.high = std::max(row.tolerance, kRoundingError);
    own.low = row.is_equality ? -own.high : -kEndless;
  }
  for (std::size_t peak = 0; peak < peaks_.size(); ++peak) {
    slot(network.peaks[peak]).row = static_cast<std::int32_t>(peak);
  }
}

void Position::load(const Setting& setting) {
  setting_ = setting;
  values_ = space_.inputs_at(setting_);
  std::vector<double> sums(values_.size());
  forward(formula_, values_, sums);
  objective_ = values_[formula_.objective];
  for (Index unit = first_unit_; unit < formula_.nodes(); ++unit) slot(unit).sum = sums[unit];
  for (Index input = 1; input < first_unit_; ++input) {
    fields_[input] = network_.costs[input];
    for (const Edge& edge : network_.couplings[input])
      fields_[input] += edge.weight * values_[edge.other];
  }
  violation_ = 0;
  for (std::int32_t row = 0; row < static_cast<std::int32_t>(space_.searched_rows); ++row) {
    const Slot& own = slot(formula_.rows[row].node);
    violation_ += own.excess(own.sum);
    violated_.assign(row, own.excess(own.sum) > 0);
  }
  for (std::size_t index = 0; index < peaks_.size(); ++index) {
    Peak& peak = peaks_[index];
    peak.reference = values_[network_.peaks[index]];
    peak.mass = mass_of(network_.peaks[index], peak.reference, peak.softness);
  }
  for (std::int32_t dial = 0; dial < std::ssize(setting_); ++dial) {
    if (!space_.in_permutation(dial)) continue;
    holders_[space_.families[space_.dials[dial].family].first + static_cast<int>(setting_[dial])] =
        dial;
  }
  work_ += static_cast<std::int64_t>(4 * formula_.pass_work());
}

double Position::mass_of(Index peak, double reference, double softness) {
  const Unit& unit = formula_.unit(peak);
  double mass = std::exp((unit.constant - reference) / softness);
  for (const Term& term : formula_.terms_of(unit)) {
    mass += std::exp((values_[term.first] - reference) / softness);
  }
  work_ += 8 * (unit.end - unit.begin);
  return mass;
}

inline void Position::touch_sink(Index unit, double amount) {
  Slot& own = slot(unit);
  own.pending += amount;
  sinks_[touched_sinks_] = unit;
  touched_sinks_ += own.touched ? 0 : 1;
  own.touched = true;
}

inline void Position::wake(Index unit) {
  Slot& own = slot(unit);
  if (own.touched) return;
  own.touched = true;
  own.next = std::exchange(waiting_[own.level], unit);
  lowest_level_ = std::min(lowest_level_, own.level);
  ++waiting_count_;
}

void Position::tell_maximum(Index unit, double before, double after) {
  Slot& own = slot(unit);
  own.pending = own.touched ? std::max(own.pending, after) : after;
  own.lost_leader = own.lost_leader || before >= own.sum;
  wake(unit);
  work_ += 6;
  if (own.row < 0) return;
  Peak& peak = peaks_[own.row];
  peak.pending += std::exp((after - peak.reference) / peak.softness) -
                  std::exp((before - peak.reference) / peak.softness);
  work_ += 20;
}

inline void Position::set_node(Index node, double value) {
  const double before = values_[node];
  const double change = value - before;
  // For the two edges of a node's product with itself.
  values_[node] = before + change / 2;
  const std::span<const Edge> to_sinks = network_.to_sinks[node];
  for (const Edge& edge : to_sinks)
    touch_sink(edge.target, edge.weight * change * values_[edge.other]);
  const std::span<const Edge> to_inner = network_.to_inner[node];
  for (const Edge& edge : to_inner) {
    const double amount = edge.weight * change * values_[edge.other];
    if (amount == 0) continue;
    slot(edge.target).pending += amount;
    wake(edge.target);
  }
  values_[node] = value;
  if (!network_.to_maxima.empty()) {
    for (const Index unit : network_.to_maxima[node]) tell_maximum(unit, before, value);
  }
  work_ += 8 + 2 * std::ssize(to_sinks) + 3 * std::ssize(to_inner);
}

inline void Position::set_input(Index input, double value, Cost& cost) {
  const double change = value - values_[input];
  double field = fields_[input];
  const std::span<const Edge> couplings = network_.couplings[input];
  if (couplings.size() <= 4 * input_shifts_.size()) {
    for (const Edge& edge : couplings) field += edge.weight * input_changes_[edge.other];
    work_ += std::ssize(couplings);
  } else {
    for (const Shift& shift : input_shifts_) {
      field += network_.coupling(input, shift.node) * input_changes_[shift.node];
    }
    work_ += 8 * std::ssize(input_shifts_);
  }
  cost.objective += field * change;
  input_changes_[input] = change;
  input_shifts_.push_back({input, values_[input]});
  set_node(input, value);
}

void Position::follow_links(std::int32_t dial, std::int32_t from, std::int32_t to) {
  const std::span<const Link> links = network_.links[dial];
  for (auto link = links.begin(); link != links.end();) {
    const Index target = link->target;
    double amount = 0;
    for (; link != links.end() && link->target == target; ++link) {
      const double* line =
          link->table + static_cast<int>(setting_[link->other]) * link->other_stride;
      amount += link->scale * (line[to * link->own_stride] - line[from * link->own_stride]);
    }
    if (slot(target).level == 0) {
      touch_sink(target, amount);
    } else {
      slot(target).pending += amount;
      wake(target);
    }
  }
  work_ += 2 * std::ssize(links);
}

inline void Position::apply(const Change& change, Cost& cost) {
  const Dial& dial = space_.dials[change.dial];
  const double before = setting_[change.dial];
  if (before == change.setting) return;
  reverse_.push_back({change.dial, before});
  setting_[change.dial] = change.setting;
  const Index* inputs = &space_.members[dial.first];
  if (dial.kind != Dial::Kind::choice) return set_input(*inputs, change.setting, cost);
  const auto from = static_cast<std::int32_t>(before);
  const auto to = static_cast<std::int32_t>(change.setting);
  set_input(inputs[from], 0, cost);
  set_input(inputs[to], 1, cost);
  if (!network_.links.empty()) follow_links(change.dial, from, to);
}

double Position::settle_maximum(Index unit, Cost& cost) {
  Slot& own = slot(unit);
  double highest = std::max(own.pending, own.sum);
  if (own.lost_leader && own.pending < own.sum) {
    highest = formula_.unit(unit).constant;
    for (const Term& term : formula_.terms_of(formula_.unit(unit))) {
      highest = std::max(highest, values_[term.first]);
      ++work_;
      if (highest == own.sum) break;
    }
  }
  if (own.row < 0) return highest;
  Peak& peak = peaks_[own.row];
  peak.next_reference = peak.reference;
  peak.pending += peak.mass;
  if (!(peak.pending > 1 / kMassRange && peak.pending < kMassRange * kMassRange)) {
    peak.next_reference = highest;
    peak.pending = mass_of(unit, highest, peak.softness);
  }
  const double smooth_change =
      peak.next_reference - peak.reference + peak.softness * std::log(peak.pending / peak.mass);
  cost.guide += own.cost * (smooth_change - (highest - own.sum));
  work_ += 15;
  return highest;
}

inline void Position::settle_inner(Cost& cost) {
  for (std::int32_t level = lowest_level_; waiting_count_ > 0; ++level) {
    for (Index unit = std::exchange(waiting_[level], 0); unit != 0; unit = slot(unit).next) {
      --waiting_count_;
      Slot& own = slot(unit);
      const double value =
          own.function == Function::maximum ? settle_maximum(unit, cost)
          : own.function == Function::identity
              ? own.sum + own.pending
              : compiled::apply(own.function, formula_.unit(unit).parameter, own.sum + own.pending);
      unit_shifts_.push_back({unit, values_[unit]});
      work_ += own.function > Function::abs ? 20 : 6;
      if (value == values_[unit]) continue;
      cost.objective += own.cost * (value - values_[unit]);
      set_node(unit, value);
    }
  }
}

inline void Position::settle_sinks(Cost& cost) {
  double objective = 0;
  double penalty = 0;
  for (const Index unit : std::span(sinks_).first(touched_sinks_)) {
    const Slot& own = slot(unit);
    const double sum = own.sum + own.pending;
    if (own.row >= 0) {
      penalty += own.weight * (own.squares ? sum * sum - own.sum * own.sum
                                           : own.excess(sum) - own.excess(own.sum));
    } else if (own.function == Function::square) {
      objective += own.cost * own.pending * (sum + own.sum);
    } else if (own.function == Function::identity) {
      objective += own.cost * own.pending;
    } else {
      const double value = compiled::apply(own.function, formula_.unit(unit).parameter, sum);
      objective += own.cost * (value - values_[unit]);
      work_ += own.function > Function::abs ? 15 : 2;
    }
  }
  cost.objective += objective;
  cost.penalty = penalty;
  work_ += 3 * static_cast<std::int64_t>(touched_sinks_);
}

Cost Position::attempt(std::span<const Change> move) {
  Cost cost;
  lowest_level_ = static_cast<std::int32_t>(waiting_.size());
  for (const Change& change : move) apply(change, cost);
  settle_inner(cost);
  settle_sinks(cost);
  cost.guide += cost.objective;
  objective_change_ = cost.objective;
  work_ += 15;
  return cost;
}

inline void Position::clear_attempt() {
  for (const Index unit : std::span(sinks_).first(std::exchange(touched_sinks_, 0))) {
    slot(unit).pending = 0;
    slot(unit).touched = false;
  }
  for (const Shift& shift : unit_shifts_) {
    Slot& own = slot(shift.node);
    own.pending = 0;
    own.touched = own.lost_leader = false;
    if (own.row >= 0) peaks_[own.row].pending = 0;
  }
  for (const Shift& shift : input_shifts_) input_changes_[shift.node] = 0;
  input_shifts_.clear();
  unit_shifts_.clear();
  reverse_.clear();
}

void Position::undo() {
  for (const Change& change : reverse_) setting_[change.dial] = change.setting;
  for (const Shift& shift : input_shifts_) values_[shift.node] = shift.before;
  for (const Shift& shift : unit_shifts_) values_[shift.node] = shift.before;
  clear_attempt();
}

void Position::commit() {
  objective_ += objective_change_;
  for (const Shift& shift : input_shifts_) {
    const double change = input_changes_[shift.node];
    const std::span<const Edge> couplings = network_.couplings[shift.node];
    for (const Edge& edge : couplings) fields_[edge.other] += edge.weight * change;
    work_ += std::ssize(couplings);
  }
  for (const Shift& shift : unit_shifts_) {
    Slot& own = slot(shift.node);
    own.sum = own.function == Function::maximum ? values_[shift.node] : own.sum + own.pending;
    if (own.row < 0) continue;
    peaks_[own.row].mass = peaks_[own.row].pending;
    peaks_[own.row].reference = peaks_[own.row].next_reference;
  }
  for (const Index unit : std::span(sinks_).first(touched_sinks_)) {
    Slot& own = slot(unit);
    const double before = own.sum;
    own.sum += own.pending;
    if (own.row < 0) {
      values_[unit] = compiled::apply(own.function, formula_.unit(unit).parameter, own.sum);
      continue;
    }
    values_[unit] = own.sum;
    violation_ += own.excess(own.sum) - own.excess(before);
    violated_.assign(own.row, own.excess(own.sum) > 0);
  }
  for (const Change& change : reverse_) {
    const Family& family = space_.families[space_.dials[change.dial].family];
    if (family.is_permutation)
      holders_[family.first + static_cast<int>(setting_[change.dial])] = change.dial;
  }
  work_ += 15 + 6 * static_cast<std::int64_t>(touched_sinks_);
  clear_attempt();
}

void Position::transfer(Archive& archive) {
  for (auto* array : {&setting_, &values_, &fields_}) archive.fixed(*array);
  archive.fixed(slots_);
  archive.fixed(peaks_);
  archive.fixed(holders_);
  archive(violated_, objective_, violation_, work_);
}

}  // namespace pqqa::compiled
