#include "pqqa/core/linear/explorer.hpp"

#include <cmath>

#include "pqqa/core/tuning/linear.hpp"

namespace pqqa::linear {

Explorer::Explorer(const Program& program, bool leads)
    : program_(program),
      objective_step_(program.objective_step()),
      leads_(leads),
      box_(program),
      pseudo_costs_(program.width()),
      is_done_(!box_.propagate() || program.width() == 0),
      pricer_(program) {
  for (Record& record : records_)
    record.size = std::min(tuning::kFirstNeighborhood, box_.free_integers() / 2.0 + 1);
}

double Explorer::cutoff() const {
  return best_.is_feasible() ? next_better(best_.objective, objective_step_) : kUnlimited;
}

double Explorer::bound() const {
  double bound = std::max({bound_, prices_.bound, whole_.tree ? whole_.tree->bound() : bound_});
  if (!best_.is_feasible()) return bound < kUnlimited ? bound : prices_.bound;
  if (bound > cutoff()) return best_.objective;
  // Objectives lie on a grid, of which the best is one point.
  if (objective_step_ > 0)
    bound = best_.objective -
            objective_step_ * std::floor((best_.objective - bound) / objective_step_ + 1e-4);
  return bound;
}

void Explorer::offer(std::vector<double> values) {
  Found found = Found::of(program_, std::move(values));
  work_ += program_.pass_work();
  if (found.values == best_.values) return;
  if (!best_.beats(found)) std::swap(found, best_);
  if (!found.is_feasible() || std::ranges::count(others_, found.values) > 0) return;
  if (std::ssize(others_) == tuning::kOtherSolutions) others_.erase(others_.begin());
  others_.push_back(std::move(found.values));
}

void Explorer::offer(const Prices& prices) {
  if (!prices.beats(prices_)) return;
  prices_ = prices;
  narrowed_to_ = kUnlimited;
}

bool Explorer::narrow_globally() {
  if (!prices_.are_known() || std::exchange(narrowed_to_, cutoff()) == cutoff()) return true;
  work_ += 5 * std::int64_t{program_.width()};
  if (prices_.narrow(program_, cutoff(), box_)) return true;
  bound_ = kUnlimited;
  is_done_ = true;
  return false;
}

bool Explorer::start(Job& job, int cut_rounds) {
  job = {.free_integers = box_.free_integers()};
  std::vector<Range> bounds = program_.bounds;
  for (std::int32_t column = 0; column < program_.width(); ++column) {
    if (program_.is_integer(column)) bounds[column] = box_[column];
  }
  std::optional<Presolved> part = restricted(program_, bounds, work_);
  if (!part || !presolve(*part, {}, work_)) return false;
  job.lifting = std::move(part->lifting);
  const bool is_guided = best_.is_feasible() && &job == &part_ && random_.below(2) == 0;
  job.tree =
      std::make_unique<Tree>(std::move(part->program),
                             is_guided ? job.lifting.restrict(best_.values) : std::vector<double>(),
                             job.lifting.restrict(pseudo_costs_), cut_rounds, random_.bits());
  return true;
}

void Explorer::advance(Job& job) {
  const std::optional<std::vector<double>> found = job.tree->step(cutoff());
  work_ += job.tree->take_work() + 50;
  if (!found) return;
  const double before = cutoff();
  offer(job.lifting.lift(*found));
  if (cutoff() < before) {
    job.has_gained = true;
    work_at_gain_ = whole_work_ + part_work_;
  } else if (&job == &whole_) {
    whole_has_failed_ = true;  // rounding error has lost a solution, so its bound proves nothing
    job = {};
  }
}

void Explorer::end(Job& job) {
  for (std::size_t column = 0; job.tree && column < job.lifting.kept.size(); ++column)
    pseudo_costs_[job.lifting.kept[column]] = job.tree->pseudo_costs()[column];
  job = {};
}

void Explorer::step_pricer() {
  const std::int64_t work = pricer_.step();
  work_ += work;
  pricing_work_ += static_cast<double>(work);
  offer(pricer_.prices());
}

void Explorer::step_whole() {
  const bool prices = pricer_.steps() < tuning::kFewestPricingSteps ||
                      (pricer_.steps() < tuning::kMostPricingSteps &&
                       pricing_work_ < tuning::kPricingWorkShare * whole_work_);
  if (leads_ && !has_solved_root_ && prices) return step_pricer();
  if (!whole_.tree && !has_solved_root_) {
    // Prices are wanted for every column, so the first tree is not presolved.
    auto [program, lifting] = as_presolved(program_);
    whole_ = {.lifting = std::move(lifting), .free_integers = box_.free_integers()};
    whole_.tree = std::make_unique<Tree>(std::move(program), std::vector<double>(), pseudo_costs_,
                                         tuning::kWholeCutRounds, random_.bits());
  } else if (!whole_.tree && !start(whole_, tuning::kWholeCutRounds)) {
    bound_ = kUnlimited;
    is_done_ = true;
    return;
  }
  advance(whole_);
  if (!whole_.tree) return;
  const Tree& tree = *whole_.tree;
  const bool has_all_columns = std::ssize(whole_.lifting.kept) == program_.width();
  if (has_all_columns && tree.root().are_known()) {
    // The pricer's bound may be as high, but a vertex tells more.
    if (!std::exchange(has_solved_root_, true)) prices_ = {};
    offer(tree.root());
  }
  if (!narrow_globally()) return;
  const bool is_outdated =
      tree.nodes() > 1 && (box_.free_integers() < tuning::kRestartShare * whole_.free_integers ||
                           tree.nodes() > tuning::kMostNodes);
  if (!tree.is_done() && !is_outdated) return;
  bound_ = std::max(bound_, tree.bound());
  is_done_ = bound_ > cutoff() || bound_ == kUnlimited;
  whole_has_failed_ = tree.is_done();
  end(whole_);
}

void Explorer::begin_part() {
  if (!narrow_globally()) return;
  std::array<double, kNeighborhoods> shares{};
  double total = 0;
  for (int kind = 0; kind < kNeighborhoods; ++kind) {
    const Record& record = records_[kind];
    shares[kind] = total +=
        (record.gains + tuning::kHopeOfGain) / (record.work + tuning::kLeastPartWork);
  }
  kind_ = static_cast<std::int32_t>(std::ranges::lower_bound(shares, random_.uniform() * total) -
                                    shares.begin());
  const bool follows_prices = !best_.is_feasible() && prices_.are_known() &&
                              (best_.values.empty() || random_.below(2) == 0);
  const Surroundings around{
      program_, follows_prices ? prices_.values : best_.values,
      others_.empty() ? std::span<const double>() : others_[random_.below(others_.size())],
      prices_};
  const std::size_t mark = box_.mark();
  work_ += 3 * program_.pass_work() + 80 * std::int64_t{box_.free_integers()};
  fix_outside(static_cast<Neighborhood>(kind_), around,
              static_cast<std::int32_t>(records_[kind_].size), box_, random_);
  start(part_, tuning::kPartCutRounds);
  box_.undo(mark);
}

void Explorer::step_part() {
  if (part_.tree) {
    advance(part_);
  } else {
    begin_part();
  }
  work_ += box_.take_work();
  part_.work += work_;
  const double allowed =
      std::max({tuning::kLeastPartWork,
                tuning::kPartPasses * static_cast<double>(program_.pass_work()),
                tuning::kPartShareOfWait * (whole_work_ + part_work_ - work_at_gain_)}) *
      (part_.has_gained ? 2 : 1);
  const bool is_solved = !part_.tree || part_.tree->is_done();
  if (!is_solved && static_cast<double>(part_.work) < allowed) return;

  Record& record = records_[kind_];
  const double change = !is_solved         ? 1 / tuning::kResizing
                        : part_.has_gained ? 1
                                           : tuning::kResizing;
  record.size = std::clamp(record.size * change, 2.0,
                           std::max(2.0, tuning::kLargestNeighborhood * box_.free_integers()));
  record.gains = tuning::kRecordMemory * record.gains + (part_.has_gained ? 1 : 0);
  record.work = tuning::kRecordMemory * record.work + static_cast<double>(part_.work);
  end(part_);
}

bool Explorer::is_turn_of_whole() const {
  if (!prices_.are_known() && (leads_ || best_.values.empty())) return true;
  if (!leads_ && best_.is_feasible()) return false;
  const double share =
      has_solved_root_ && best_.is_feasible() ? tuning::kWholeShare : tuning::kEarlyWholeShare;
  return whole_work_ <= share * (whole_work_ + part_work_);
}

std::int64_t Explorer::step() {
  const bool is_whole = !whole_has_failed_ && is_turn_of_whole();
  if (whole_has_failed_ && best_.values.empty() && !prices_.are_known()) is_done_ = true;
  if (is_done_) return tuning::kSliceWork;
  if (is_whole) {
    step_whole();
  } else {
    step_part();
  }
  (is_whole ? whole_work_ : part_work_) += static_cast<double>(work_);
  return std::exchange(work_, 0) + 1;
}

void Explorer::Job::transfer(Archive& archive) {
  bool has_tree = tree != nullptr;
  archive(lifting, work, free_integers, has_gained, has_tree);
  if (archive.reading())
    tree = has_tree ? std::make_unique<Tree>(Program(), std::vector<double>(),
                                             std::vector<PseudoCost>(), 0, 0)
                    : nullptr;
  if (tree) archive(*tree);
}

void Explorer::transfer(Archive& archive) {
  archive(random_, box_, best_, others_, prices_, bound_, narrowed_to_, is_done_, whole_has_failed_,
          has_solved_root_, leads_, pricer_, pricing_work_, whole_, part_, kind_, whole_work_,
          part_work_, work_at_gain_, work_);
  archive.raw(pseudo_costs_);
  archive.plain(std::span(records_));
}

}  // namespace pqqa::linear
