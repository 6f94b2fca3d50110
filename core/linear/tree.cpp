#include "pqqa/core/linear/tree.hpp"

#include <cmath>

#include "pqqa/core/tuning/linear.hpp"

namespace pqqa::linear {

void PseudoCost::add(int direction, double rise) {
  constexpr float kMemory = 20;
  counts[direction] = std::min(counts[direction] + 1, kMemory);
  means[direction] += (static_cast<float>(rise) - means[direction]) / counts[direction];
}

Tree::Tree(Program program, std::vector<double> guide, std::vector<PseudoCost> pseudo_costs,
           int cut_rounds, std::uint64_t seed)
    : program_(std::move(program)),
      own_rows_(program_.height()),
      guide_(std::move(guide)),
      pseudo_costs_(std::move(pseudo_costs)),
      random_(seed),
      cut_rounds_(cut_rounds) {
  pseudo_costs_.resize(program_.width());
  start_simplex({});
  if (guide_.empty()) rule_ = Rule::upwards;
}

void Tree::start_simplex(std::vector<std::int32_t> basis) {
  box_.emplace(program_);
  is_done_ = !box_->propagate();
  root_mark_ = box_->mark();
  simplex_.emplace(program_, std::move(basis));
  copy_bounds();
}

void Tree::copy_bounds() {
  for (std::int32_t column = 0; column < program_.width(); ++column) {
    if (program_.is_integer(column)) simplex_->set_bounds(column, (*box_)[column]);
  }
  work_ += 4 * std::int64_t{program_.width()};
}

double Tree::bound() const {
  if (is_done_) return lost_bound_;
  const double own = node_ == 0 ? std::max(root_.bound, simplex_->bound()) : nodes_[node_].bound;
  return std::min({lost_bound_, own, by_bound_.empty() ? own : nodes_[by_bound_.front()].bound});
}

void Tree::replace_cuts(std::span<const Cut> cuts) {
  const std::int32_t width = program_.width();
  std::vector<bool> is_basic(width + program_.height());
  for (const std::int32_t variable : simplex_->basis()) is_basic[variable] = true;
  std::vector<Cut> kept;
  for (std::int32_t row = own_rows_; row < program_.height(); ++row) {
    if (!is_basic[width + row])
      kept.push_back(
          {{program_.rows[row].begin(), program_.rows[row].end()}, program_.sides[row].high});
  }
  std::vector<std::int32_t> basis = simplex_->basis();
  std::erase_if(basis, [&](std::int32_t variable) { return variable >= width + own_rows_; });
  program_.rows.truncate(own_rows_);
  program_.sides.resize(own_rows_);
  for (const Cut& cut : kept) program_.add_row(cut.entries, {.high = cut.high});
  for (const Cut& cut : cuts) {
    basis.push_back(width + program_.height());
    program_.add_row(cut.entries, {.high = cut.high});
  }
  program_.finish();
  work_ += take_work() + 2 * program_.pass_work();
  start_simplex(std::move(basis));
}

bool Tree::cut(double cutoff) {
  const double gain = simplex_->bound() - root_.bound;
  const bool was_known = root_.are_known();
  root_ = {simplex_->bound(), simplex_->values(), {}, program_.bounds};
  for (std::int32_t column = 0; column < program_.width(); ++column) {
    root_.reduced_costs.push_back(simplex_->reduced_cost(column));
    if (program_.is_integer(column)) root_.bounds[column] = (*box_)[column];
  }
  if (cut_rounds_ <= 0) return false;
  const double gap =
      std::min(cutoff - root_.bound, tuning::kUsualGap * (1 + std::abs(root_.bound)));
  const bool pays = !was_known || gain > tuning::kLeastCutGain * gap;
  const std::vector<Cut> cuts = pays && --cut_rounds_ > 0
                                    ? find_cuts(program_, program_.bounds, *simplex_, work_)
                                    : std::vector<Cut>();
  if (cuts.empty()) cut_rounds_ = 0;
  if (cuts.empty() && program_.height() == own_rows_) return false;
  replace_cuts(cuts);
  return true;
}

void Tree::learn(double rise) {
  const Node& node = nodes_[node_];
  if (std::abs(node.push) < kNearlyWhole || !std::isfinite(rise)) return;
  for (PseudoCost* cost : {&pseudo_costs_[node.column], &usual_})
    cost->add(node.push > 0 ? 1 : 0, std::max(rise, 0.0) / std::abs(node.push));
}

std::pair<double, bool> Tree::rate(std::int32_t column, double value) {
  const double fraction = value - std::floor(value);
  const bool is_nearer_up = fraction > 0.5;
  if (rule_ == Rule::upwards) return {fraction, true};
  if (rule_ == Rule::nearest) return {std::abs(fraction - 0.5), is_nearer_up};
  if (rule_ == Rule::fewest_locks) {
    std::array<double, 2> locks{};
    for (const auto [row, weight] : program_.columns[column]) {
      const Range sides = program_.sides[row].times(weight);
      locks[0] += std::isfinite(sides.low) ? 1 : 0;
      locks[1] += std::isfinite(sides.high) ? 1 : 0;
    }
    work_ += 4 * std::ssize(program_.columns[column]);
    const bool is_up = locks[0] == locks[1] ? is_nearer_up : locks[1] > locks[0];
    return {locks[is_up ? 1 : 0] * (is_up ? fraction : 1 - fraction), is_up};
  }
  const auto rise = [&](int direction) {
    const PseudoCost& own = pseudo_costs_[column];
    constexpr double kTrustInUsual = 0.5;
    return (own.means[direction] * own.counts[direction] +
            kTrustInUsual * usual_.means[direction]) /
               (own.counts[direction] + kTrustInUsual) +
           kNearlyWhole;
  };
  constexpr double kUpwardsFrom = 0.3;
  return {rise(0) * fraction * rise(1) * (1 - fraction),
          guide_.empty() ? fraction > kUpwardsFrom : guide_[column] > value};
}

std::pair<std::int32_t, bool> Tree::choose_branch(double least_fraction) {
  constexpr double kJitter = 0.05;
  std::pair<std::int32_t, bool> best{-1, false};
  double highest = -1;
  for (const std::int32_t column : simplex_->basis()) {
    if (column >= program_.width() || !program_.is_integer(column)) continue;
    const double value = (*box_)[column].clamp(simplex_->value(column));
    if (std::abs(value - std::rint(value)) <= least_fraction) continue;
    const auto [score, is_up_first] = rate(column, value);
    const double jittered = score * (1 + kJitter * random_.uniform());
    work_ += 25;
    if (jittered <= highest) continue;
    highest = jittered;
    best = {column, is_up_first};
  }
  work_ += 3 * std::int64_t{program_.height()};
  return best;
}

void Tree::branch(std::int32_t column, bool is_up_first, double cutoff) {
  const double value = simplex_->value(column);
  const double below = std::floor(value);
  const double bound = nodes_[node_].bound;
  Node first{node_, column, {.high = below}, bound, static_cast<float>(below - value)};
  Node second{node_, column, {.low = below + 1}, bound, static_cast<float>(below + 1 - value)};
  if (is_up_first) std::swap(first, second);
  first.is_open = 0;
  nodes_.insert(nodes_.end(), {second, first});
  node_ = static_cast<std::int32_t>(nodes_.size() - 1);
  by_age_.push_back(node_ - 1);
  by_bound_.push_back(node_ - 1);
  std::ranges::push_heap(by_bound_, std::greater(), [&](auto node) { return nodes_[node].bound; });
  if (!box_->narrow(column, first.range) || !box_->propagate()) return turn(cutoff);
  copy_bounds();
}

std::optional<std::vector<double>> Tree::expand(double cutoff) {
  const double bound = simplex_->bound();
  learn(bound - nodes_[node_].bound);
  nodes_[node_].bound = std::max(nodes_[node_].bound, bound);
  std::pair<std::int32_t, bool> choice = choose_branch(kNearlyWhole);
  if (choice.first < 0) {
    std::vector<double> values = simplex_->values();
    for (std::int32_t column = 0; column < program_.width(); ++column) {
      double& value = values[column];
      value =
          program_.bounds[column].clamp(program_.is_integer(column) ? std::rint(value) : value) +
          0.0;
    }
    bool holds = true;
    for (std::int32_t row = 0; row < own_rows_ && holds; ++row)
      holds = program_.sides[row].excess(dot(program_.rows[row], values)) <= 2 * kSlack;
    work_ += program_.pass_work();
    // Under a large coefficient, even the least fraction matters.
    if (!holds) choice = choose_branch(0);
    if (choice.first < 0) {
      if (!holds || std::isinf(bound)) lost_bound_ = std::min(lost_bound_, nodes_[node_].bound);
      const double objective = program_.objective(values);
      turn(holds ? std::min(cutoff, objective) : cutoff);
      if (holds && objective <= cutoff) return values;
      return std::nullopt;
    }
  }
  for (std::int32_t column = 0; column < program_.width() && std::isfinite(cutoff - bound);
       ++column) {
    const Range own = (*box_)[column];
    if (program_.is_integer(column) && !own.is_fixed())
      box_->narrow(column, affordable(own, simplex_->reduced_cost(column), cutoff - bound));
  }
  work_ += 5 * std::int64_t{program_.width()} + 300;
  branch(choice.first, choice.second, cutoff);
  return std::nullopt;
}

std::int32_t Tree::pick_open(double cutoff) {
  const auto is_stale = [&](std::int32_t node) {
    return nodes_[node].is_open == 0 || nodes_[node].bound > cutoff;
  };
  while (!by_bound_.empty() && is_stale(by_bound_.front())) {
    std::ranges::pop_heap(by_bound_, std::greater(), [&](auto node) { return nodes_[node].bound; });
    by_bound_.pop_back();
  }
  while (!by_age_.empty() && is_stale(by_age_.back())) by_age_.pop_back();
  if (by_bound_.empty()) return -1;
  const double lowest = nodes_[by_bound_.front()].bound;
  const bool is_dive = rule_ != Rule::pseudo_cost || std::isinf(cutoff);
  const bool stays =
      is_dive ? ++backtracks_ <= tuning::kBacktracksPerDive
              : nodes_[by_age_.back()].bound <= std::lerp(lowest, cutoff, tuning::kNearNodeShare);
  if (stays) return by_age_.back();
  backtracks_ = 0;
  constexpr int kRules = 4;
  const bool dives = std::isinf(cutoff) || random_.uniform() < tuning::kDiveShare;
  rule_ = dives ? static_cast<Rule>(random_.below(kRules)) : Rule::pseudo_cost;
  if (random_.uniform() < tuning::kGuideLoss) guide_.clear();
  return by_bound_.front();
}

void Tree::turn(double cutoff) {
  for (bool holds = false; !holds;) {
    box_->undo(root_mark_);
    node_ = pick_open(cutoff);
    is_done_ = node_ < 0 || (std::exchange(root_cutoff_, cutoff) != cutoff &&
                             !root_.narrow(program_, cutoff, *box_));
    if (is_done_) return;
    root_mark_ = box_->mark();
    nodes_[node_].is_open = 0;
    holds = true;
    for (std::int32_t node = node_; node > 0 && holds; node = nodes_[node].parent)
      holds = box_->narrow(nodes_[node].column, nodes_[node].range);
    holds = holds && box_->propagate();
    work_ += 300;
  }
  copy_bounds();
}

std::optional<std::vector<double>> Tree::step(double cutoff) {
  if (is_done_) return std::nullopt;
  const Simplex::Status status = simplex_->solve(tuning::kSliceWork, cutoff);
  if (status == Simplex::Status::unfinished) return std::nullopt;
  if (status == Simplex::Status::optimal && simplex_->bound() <= cutoff) {
    if (node_ == 0 && cut(cutoff)) return std::nullopt;
    return expand(cutoff);
  }
  if (status == Simplex::Status::failed) {
    lost_bound_ = bound();
  } else if (node_ > 0) {
    learn(cutoff - nodes_[node_].bound);
  }
  turn(cutoff);
  return std::nullopt;
}

void Tree::transfer(Archive& archive) {
  archive(program_);
  if (archive.reading()) start_simplex({});
  archive.raw(pseudo_costs_, nodes_);
  archive.plain(std::span(&usual_, 1));
  archive(own_rows_, guide_, random_, *box_, *simplex_, root_, cut_rounds_, by_bound_, by_age_,
          node_, root_mark_, root_cutoff_, lost_bound_, rule_, backtracks_, is_done_, work_);
}

}  // namespace pqqa::linear
