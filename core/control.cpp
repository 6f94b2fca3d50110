#include "pqqa/core/control.hpp"

#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/team.hpp"

namespace pqqa {

Control::Control(const Options& options)
    : start_(options.clock_start.value_or(run_clock())),
      interrupt_(options.interrupt),
      team_(options.team) {
  if (options.time_limit) deadline_ = *options.time_limit;
}

double Control::seconds() const {
  return std::chrono::duration<double>(run_clock() - start_).count();
}

double Control::seconds_left() const {
  return parent_ != nullptr ? parent_->seconds_left() : deadline_ - seconds();
}

void Control::stop(StopReason reason) {
  int running = kRunning;
  reason_.compare_exchange_strong(running, static_cast<int>(reason));
}

bool Control::stopped() {
  if (reason_ != kRunning) return true;
  if (parent_ != nullptr) return parent_->stopped() || seconds() >= deadline_;
  constexpr double kBeatSeconds = 0.1;
  const double now = seconds();
  if (interrupt_ != nullptr && *interrupt_) stop(StopReason::interrupted);
  if (now >= deadline_) stop(StopReason::time_limit);
  if (std::this_thread::get_id() == owner_ && heartbeat_ && now > last_beat_ + kBeatSeconds) {
    last_beat_ = now;
    heartbeat_();
  }
  return reason_ != kRunning;
}

bool Control::stopped_together() {
  if (team_ == nullptr) return stopped();
  const auto agreed = static_cast<int>(team_->largest(stopped() ? reason_.load() : kRunning));
  if (agreed != kRunning) reason_ = agreed;
  return agreed != kRunning;
}

double Control::largest(double value) { return team_ != nullptr ? team_->largest(value) : value; }

std::optional<StopReason> Control::reason() const {
  const int reason = reason_;
  if (reason == kRunning) return std::nullopt;
  return static_cast<StopReason>(reason);
}

}  // namespace pqqa
