#pragma once

#include <cstdint>

#include "pqqa/core/control.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa {

/// What a local search may spend. Work is counted rather than timed, so that a seed gives one
/// answer; a unit is about one visit of an edge.
class Effort {
 public:
  Effort(std::uint64_t seed, double work, Control& control)
      : random_(seed), work_(work), control_(&control) {}

  Random& random() { return random_; }

  /// Books work that is worth doing whatever the allowance. False once the run must stop.
  bool proceed(std::int64_t units) {
    work_ -= static_cast<double>(units);
    until_poll_ -= units;
    if (until_poll_ < 0) {
      until_poll_ = kPollPeriod;
      stopped_ = control_->stopped();
    }
    return !stopped_;
  }

  /// Books work. False once the allowance is used up, or the run must stop.
  bool spend(std::int64_t units) { return proceed(units) && work_ > 0; }

  [[nodiscard]] double work_left() const { return work_; }

  /// An allowance for one part of the work.
  Effort share(double fraction) { return part(work_ * fraction); }
  Effort part(double work) { return {random_.bits(), work, *control_}; }

 private:
  static constexpr std::int64_t kPollPeriod = 50'000;

  Random random_;
  double work_;
  Control* control_;
  std::int64_t until_poll_ = kPollPeriod;
  bool stopped_ = false;
};

}  // namespace pqqa
