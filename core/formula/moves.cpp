#include "pqqa/core/formula/moves.hpp"

#include <algorithm>
#include <cmath>

namespace pqqa::compiled {
namespace {

constexpr int kMostTries = 48;

}  // namespace

Moves::Moves(const Network& network, const Position& position, Random& random)
    : network_(network),
      space_(network.space),
      formula_(space_.formula),
      position_(position),
      random_(random),
      raised_(formula_.first_unit()) {
  const auto offer = [&](MoveKind kind, bool there) { offered_[static_cast<int>(kind)] |= there; };
  const bool has_rows = space_.searched_rows > 0;
  const bool has_sums = !network.to_sinks.empty() || !network.to_inner.empty();
  for (const Family& family : space_.families) {
    offer(MoveKind::trade, family.size > 1);
    offer(MoveKind::single, !family.is_permutation);
    offer(MoveKind::balanced, !family.is_permutation && has_sums);
    for (const MoveKind kind : {MoveKind::insertion, MoveKind::reversal,
                                MoveKind::inverse_insertion, MoveKind::inverse_reversal}) {
      offer(kind, family.is_permutation && family.size > 2);
    }
  }
  offer(MoveKind::relief, has_rows || !network.peaks.empty());
  offer(MoveKind::chain, offers(MoveKind::single) && (has_rows || space_.has_reals()));
}

void Moves::set_focus(std::vector<std::uint8_t> in_focus) {
  in_focus_ = std::move(in_focus);
  singles_.clear();
  permuted_.clear();
  for (Index input = 1; input < formula_.first_unit(); ++input) {
    const std::int32_t dial = space_.dial_of[input];
    if (space_.in_permutation(dial)) in_focus_[input] = 1;
    if (!space_.is_free(input)) in_focus_[input] = 0;
    if (in_focus_[input] != 0)
      (space_.in_permutation(dial) ? permuted_ : singles_).push_back(input);
    raised_.assign(input, in_focus_[input] != 0 && space_.dials[dial].kind == Dial::Kind::flip &&
                              setting(dial) == space_.ranges[input].high);
  }
}

void Moves::note(std::span<const Change> made) {
  for (const Change& change : made) {
    const Dial& dial = space_.dials[change.dial];
    if (dial.kind != Dial::Kind::flip) continue;
    const Index input = space_.members[dial.first];
    raised_.assign(input, change.setting == space_.ranges[input].high);
  }
}

double Moves::within_range(Index input, double value) const {
  return std::clamp(formula_.snapped(input, value), space_.ranges[input].low,
                    space_.ranges[input].high);
}

/// Which length of step suits is not known, so each scale is as likely.
double Moves::nudged(Index input) {
  constexpr double kFinestShare = 1e-4;
  // The best value of a number is mostly one at which a row just holds.
  if (const std::span<const Edge> edges = network_.to_sinks[input];
      !edges.empty() && random_.below(2) == 0) {
    const Edge& edge = any_of(edges);
    const double slope = edge.weight * position_.value(edge.other);
    const double tight =
        slope == 0
            ? position_.value(input)
            : within_range(input, position_.value(input) - position_.argument(edge.target) / slope);
    work_ += 10;
    if (position_.row_of(edge.target) >= 0 && std::abs(tight - position_.value(input)) > 1e-9)
      return tight;
  }
  const double range = space_.ranges[input].high - space_.ranges[input].low;
  const bool is_whole = formula_.inputs[input].kind == Input::Kind::integer;
  const double finest = is_whole ? 0.55 / range : kFinestShare;
  const double step = range * std::pow(finest, random_.uniform());
  work_ += 30;
  return within_range(input, position_.value(input) + (random_.below(2) == 0 ? step : -step));
}

std::optional<std::int32_t> Moves::other_position(std::int32_t dial) {
  const std::span<const Index> inputs = space_.inputs_of(space_.dials[dial]);
  for (std::size_t tries = 0; tries < std::min<std::size_t>(2 * inputs.size(), kMostTries);
       ++tries) {
    const Index input = any_of(inputs);
    work_ += 5;
    if (in_focus_[input] != 0 && position_.value(input) == 0) return space_.position_of[input];
  }
  return std::nullopt;
}

void Moves::choose(std::int32_t dial, std::int32_t position, Move& move) const {
  move.push_back({dial, static_cast<double>(position)});
  const Family& family = space_.families[space_.dials[dial].family];
  if (family.is_permutation) move.push_back({position_.holder(family, position), setting(dial)});
}

bool Moves::single(Move& move) {
  if (singles_.empty()) return false;
  const bool lowers =
      raised_.size() > 0 && 3 * raised_.size() < std::ssize(singles_) && random_.below(3) == 0;
  const Index input = any_of<Index>(lowers ? raised_.items() : singles_);
  const std::int32_t dial = space_.dial_of[input];
  const auto [low, high] = space_.ranges[input];
  switch (space_.dials[dial].kind) {
    case Dial::Kind::flip:
      move.push_back({dial, low + high - setting(dial)});
      return true;
    case Dial::Kind::number:
      move.push_back({dial, nudged(input)});
      return move.back().setting != setting(dial);
    default:
      const auto position =
          position_.value(input) == 0 ? space_.position_of[input] : other_position(dial);
      if (position) choose(dial, *position, move);
      return position.has_value();
  }
}

bool Moves::trade(Move& move) {
  if (!permuted_.empty() && random_.below(singles_.size() + permuted_.size()) < permuted_.size()) {
    const Index input = any_of<Index>(permuted_);
    choose(space_.dial_of[input], space_.position_of[input], move);
    return position_.value(input) == 0;
  }
  if (!single(move)) return false;
  const Change first = move.front();
  const Dial& dial = space_.dials[first.dial];
  const Family& family = space_.families[dial.family];
  const double vacated = setting(first.dial);
  for (int tries = 0; tries < kMostTries; ++tries) {
    const bool from_raised =
        dial.kind == Dial::Kind::flip && first.setting > vacated && raised_.size() > 0;
    const std::int32_t other = from_raised ? space_.dial_of[any_of<Index>(raised_.items())]
                                           : family.first + random_.below(family.size);
    const Index input =
        space_.members[space_.dials[other].first +
                       (dial.kind == Dial::Kind::choice ? static_cast<int>(vacated) : 0)];
    work_ += 5;
    if (other == first.dial || space_.dials[other].family != dial.family) continue;
    if (dial.kind == Dial::Kind::number) {
      const double sign = random_.below(4) == 0 ? -1 : 1;
      move.push_back(
          {other, within_range(input, setting(other) + sign * (vacated - first.setting))});
      return true;
    }
    if (setting(other) != first.setting || in_focus_[input] == 0) continue;
    move.push_back({other, vacated});
    return true;
  }
  return false;
}

std::optional<Moves::Push> Moves::find_push(Index node, double amount) {
  // The amount is that of the node's argument.
  for (;;) {
    const Unit& unit = formula_.unit(node);
    const std::span<const Term> terms = formula_.terms_of(unit);
    if (terms.empty()) return std::nullopt;
    const Term* term = &any_of(terms);
    work_ += 7;
    if (unit.function == Function::maximum && amount < 0) {
      for (; position_.value(term->first) < position_.value(node); ++work_) {
        if (position_.value(node) == unit.constant) return std::nullopt;
        if (++term == terms.data() + terms.size()) term = terms.data();
      }
    }
    const bool swaps = term->second != kOne && random_.below(2) == 0;
    node = swaps ? term->second : term->first;
    double slope = term->weight * position_.value(swaps ? term->first : term->second);
    if (!formula_.is_input(node)) {
      const Unit& inner = formula_.unit(node);
      slope *= derivative(inner.function, inner.parameter, position_.argument(node),
                          position_.value(node));
    }
    if (slope == 0) return std::nullopt;
    amount /= slope;
    if (formula_.is_input(node)) return Push{node, amount};
  }
}

bool Moves::can_take(const Push& push) const {
  const double value = position_.value(push.input);
  const Interval& range = space_.ranges[push.input];
  if (push.amount > 0) return value < range.high && in_focus_[push.input] != 0;
  return value > range.low && (in_focus_[push.input] != 0 ||
                               space_.dials[space_.dial_of[push.input]].kind == Dial::Kind::choice);
}

bool Moves::take(const Push& push, std::int32_t vacated, Move& move) {
  const std::int32_t index = space_.dial_of[push.input];
  const Dial& dial = space_.dials[index];
  const Interval& range = space_.ranges[push.input];
  if (dial.kind == Dial::Kind::flip) {
    move.push_back({index, push.amount > 0 ? range.high : range.low});
  } else if (dial.kind == Dial::Kind::number) {
    const bool is_whole = formula_.inputs[push.input].kind == Input::Kind::integer;
    const double amount = is_whole
                              ? std::copysign(std::ceil(std::abs(push.amount) - 1e-9), push.amount)
                              : push.amount;
    move.push_back({index, within_range(push.input, setting(index) + amount)});
  } else {
    const bool follows = vacated >= 0 && vacated < dial.size && vacated != setting(index) &&
                         in_focus_[space_.members[dial.first + vacated]] != 0;
    const auto position = push.amount > 0 ? space_.position_of[push.input]
                          : follows       ? vacated
                                          : other_position(index);
    if (!position) return false;
    choose(index, *position, move);
  }
  return true;
}

bool Moves::take_any_push(Index unit, double amount, std::int32_t vacated, Move& move) {
  for (int tries = 0; tries < kMostTries; ++tries) {
    const std::optional<Push> push = find_push(unit, amount);
    if (!push || !can_take(*push)) continue;
    const std::int32_t dial = space_.dial_of[push->input];
    if (!move.empty() && (dial == move.front().dial || space_.in_permutation(dial))) continue;
    return take(*push, vacated, move);
  }
  return false;
}

bool Moves::balanced(Move& move) {
  if (!single(move)) return false;
  const Change first = move.front();
  const Dial& dial = space_.dials[first.dial];
  Index input = space_.members[dial.first];
  double change = first.setting - setting(first.dial);
  std::int32_t vacated = -1;
  if (dial.kind == Dial::Kind::choice) {
    const bool leaves = random_.below(3) == 0;
    input =
        space_.members[dial.first + static_cast<int>(leaves ? setting(first.dial) : first.setting)];
    change = leaves ? -1 : 1;
    if (random_.below(4) != 0) vacated = static_cast<std::int32_t>(setting(first.dial));
  }
  const std::span<const Edge> to_sinks = network_.to_sinks[input];
  const std::span<const Edge> to_inner = network_.to_inner[input];
  if (to_sinks.empty() && to_inner.empty()) return true;
  const std::size_t pick = random_.below(to_sinks.size() + to_inner.size());
  const Edge& edge = pick < to_sinks.size() ? to_sinks[pick] : to_inner[pick - to_sinks.size()];
  const double shift = edge.weight * change * position_.value(edge.other);
  return shift != 0 && take_any_push(edge.target, -shift, vacated, move);
}

bool Moves::relief(Move& move) {
  if (position_.violated().size() > 0) {
    const std::int32_t row = any_of<Node>(position_.violated().items());
    return take_any_push(formula_.rows[row].node, shortfall(row), -1, move);
  }
  if (network_.peaks.empty()) return offers(MoveKind::single) ? single(move) : trade(move);
  return take_any_push(any_of<Index>(network_.peaks), -random_.uniform(), -1, move);
}

bool Moves::rearrange(bool inverse, bool reverses, Move& move) {
  constexpr int kLongestRun = 3;
  const Family& family =
      space_.families[space_.dials[space_.dial_of[any_of<Index>(permuted_)]].family];
  if (family.size < 3) return false;
  // Short spans are cheap and often fit, but long ones are needed too.
  const double draw = random_.uniform();
  const int span =
      3 + static_cast<int>((family.size - 2) * (random_.below(2) == 0 ? draw * draw * draw : draw));
  const int first = random_.below(family.size - span + 1);
  order_.resize(span);
  for (int i = 0; i < span; ++i) {
    order_[i] = inverse ? position_.holder(family, first + i)
                        : static_cast<int>(setting(family.first + first + i));
  }
  if (reverses) {
    std::ranges::reverse(order_);
  } else {
    const int run = random_.below(2) == 0 ? 1 : 1 + random_.below(std::min(kLongestRun, span - 1));
    const bool forwards = random_.below(2) == 0;
    const auto middle = order_.begin() + (forwards ? run : span - run);
    if (random_.below(2) == 0)
      forwards ? std::reverse(order_.begin(), middle) : std::reverse(middle, order_.end());
    std::rotate(order_.begin(), middle, order_.end());
  }
  for (int i = 0; i < span; ++i) {
    move.push_back(inverse ? Change{order_[i], static_cast<double>(first + i)}
                           : Change{family.first + first + i, static_cast<double>(order_[i])});
  }
  work_ += 20 + 4 * span;
  return true;
}

bool Moves::propose(MoveKind kind, Move& move) {
  move.clear();
  work_ += 20;
  switch (kind) {
    case MoveKind::single:
    case MoveKind::chain:
      return single(move);
    case MoveKind::trade:
      return trade(move);
    case MoveKind::balanced:
      return balanced(move);
    case MoveKind::relief:
      return relief(move);
    default:
      return rearrange(kind >= MoveKind::inverse_insertion,
                       kind == MoveKind::reversal || kind == MoveKind::inverse_reversal, move);
  }
}

void Moves::for_each_push(Index node, double amount, int most, const Visit& visit) {
  constexpr int kLooksPerMove = 16;
  const auto offer = [&](const Push& push, std::int32_t position) {
    scratch_.clear();
    if (take(push, position, scratch_)) visit(scratch_);
    --most;
  };
  const Unit& unit = formula_.unit(node);
  const std::span<const Term> terms = formula_.terms_of(unit);
  if (terms.empty()) return;
  const bool is_plain = unit.products == unit.end && formula_.is_input(terms.back().first);
  std::size_t at = random_.below(terms.size());
  const std::size_t looks = std::min<std::size_t>(
      kLooksPerMove * most, is_plain ? terms.size() : kLooksPerMove * terms.size());
  for (std::size_t look = 0; look < looks && most > 0; ++look, work_ += 3) {
    if (++at == terms.size()) at = 0;
    const std::optional<Push> push =
        is_plain ? Push{terms[at].first, amount / terms[at].weight} : find_push(node, amount);
    if (!push || !can_take(*push)) continue;
    const Dial& dial = space_.dials[space_.dial_of[push->input]];
    if (dial.kind != Dial::Kind::choice || push->amount > 0) {
      offer(*push, -1);
      continue;
    }
    for (int turn = 0, position = random_.below(dial.size); turn < dial.size && most > 0;
         ++turn, ++work_) {
      if (++position == dial.size) position = 0;
      const Index input = space_.members[dial.first + position];
      if (input != push->input && in_focus_[input] != 0) offer(*push, position);
    }
  }
}

bool Moves::for_each_neighbor(int most, const Visit& visit) {
  if (std::ssize(singles_) + std::ssize(permuted_) / 2 > most) return false;
  for (const auto* inputs : {&singles_, &permuted_}) {
    for (const Index input : *inputs) {
      const std::int32_t dial = space_.dial_of[input];
      const auto [low, high] = space_.ranges[input];
      scratch_.clear();
      work_ += 6;
      if (space_.dials[dial].kind == Dial::Kind::choice) {
        choose(dial, space_.position_of[input], scratch_);
        if (position_.value(input) != 0 || scratch_.back().dial < dial) continue;
      } else {
        const bool is_flip = space_.dials[dial].kind == Dial::Kind::flip;
        scratch_.push_back({dial, is_flip ? low + high - setting(dial) : nudged(input)});
      }
      visit(scratch_);
    }
  }
  return true;
}

}  // namespace pqqa::compiled
