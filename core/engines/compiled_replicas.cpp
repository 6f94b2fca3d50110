#include "pqqa/core/engines/compiled_replicas.hpp"

#include <chrono>

#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

class CompiledReplicas final : public Replicas {
 public:
  CompiledReplicas(const ReplicaSetup& setup, compiled::Campaign& campaign, bool is_timed)
      : Replicas(setup),
        formula_(campaign.program().formula()),
        step_work_(campaign.program().step_work()),
        campaign_(campaign),
        starts_(setup.replicas),
        paces_(is_timed ? setup.replicas : 0) {}

  [[nodiscard]] Labels best(int replica) const override {
    return formula_.labels_of(campaign_.episode(replica).best_values());
  }

  [[nodiscard]] std::vector<float> state(int replica) const override {
    const std::vector<double> values = campaign_.episode(replica).values();
    std::vector<float> cells(setup().domain.cells());
    for_each_cell([&](std::int64_t cell, compiled::Index input) {
      const double width = formula_.inputs[input].high - formula_.inputs[input].low;
      if (width > 0 && std::isfinite(width))
        cells[cell] = static_cast<float>((values[input] - formula_.inputs[input].low) / width);
    });
    return cells;
  }

  [[nodiscard]] Step as_taken(const Step& step) const override {
    return {campaign_.motion().gamma(campaign_.episode(0).relaxed_progress()), 0, step.progress};
  }

 private:
  /// Of a replica's latest batches.
  struct alignas(kCacheLine) Pace {
    double work = 1e-9;
    double seconds = 0;
  };

  template <typename Body>
  void for_each_replica(const Body& body) {
    parallel_for(setup().replicas, setup().threads, [&](std::int64_t index, int /*worker*/) {
      const auto replica = static_cast<int>(index);
      compiled::Episode& episode = campaign_.episode(replica);
      body(replica, episode);
      track(replica) = {episode.merit(), episode.best_merit()};
    });
  }

  /// Calls visit(place in a state, input).
  template <typename Visit>
  void for_each_cell(const Visit& visit) const {
    compiled::Index input = 1;
    for (const Block& block : formula_.domain.blocks()) {
      for (Node i = 0; i < block.variables; ++i) {
        for (std::int64_t plane = 0; plane < block.planes(); ++plane)
          visit(block.first_cell + plane * block.variables + i, input++);
      }
    }
  }

  void place(int replica, const std::vector<float>& state) override {
    const int method = campaign_.method(replica);
    // The cells are floats, and too coarse to pass a solution on.
    if (method == tuning::kTreeMethod || !tuning::kMethods[method].is_fresh) {
      starts_[replica] = campaign_.best();
      return;
    }
    starts_[replica].resize(formula_.first_unit());
    for_each_cell([&](std::int64_t cell, compiled::Index input) {
      const compiled::Input& own = formula_.inputs[input];
      starts_[replica][input] = std::isfinite(own.high - own.low)
                                    ? std::lerp(own.low, own.high, double{state[cell]})
                                    : std::clamp(0.0, own.low, own.high);
    });
  }

  void begin() override {
    std::ranges::fill(paces_, Pace());
    for_each_replica([&](int replica, compiled::Episode& episode) {
      episode.start(campaign_.method(replica), derive_seed(seed(), setup().first_replica + replica),
                    starts_[replica]);
    });
  }

  void take(std::span<const Step> steps, std::int64_t /*first*/) override {
    double slowest = 0;
    for (const Pace& pace : paces_) slowest = std::max(slowest, pace.seconds / pace.work);
    for_each_replica([&](int replica, compiled::Episode& episode) {
      constexpr double kMostExtra = 4;
      constexpr double kMemory = 0.9;
      Pace* pace = paces_.empty() ? nullptr : &paces_[replica];
      const double extra = pace != nullptr && pace->seconds > 0
                               ? std::min(slowest * pace->work / pace->seconds, kMostExtra)
                               : 1;
      const auto began = std::chrono::steady_clock::now();
      for (const Step& step : steps) episode.advance(step.progress, extra * step_work_);
      if (pace == nullptr) return;
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;
      *pace = {kMemory * pace->work + extra * static_cast<double>(steps.size()),
               kMemory * pace->seconds + elapsed.count()};
    });
  }

  void transfer_state(Archive& archive) override {
    for (int replica = 0; replica < setup().replicas; ++replica)
      archive(campaign_.episode(replica));
  }

  const compiled::Formula& formula_;
  double step_work_;
  compiled::Campaign& campaign_;
  std::vector<std::vector<double>> starts_;
  std::vector<Pace> paces_;
};

}  // namespace

std::unique_ptr<Replicas> make_compiled_replicas(const ReplicaSetup& setup,
                                                 compiled::Campaign& campaign, bool is_timed) {
  return std::make_unique<CompiledReplicas>(setup, campaign, is_timed);
}

}  // namespace pqqa
