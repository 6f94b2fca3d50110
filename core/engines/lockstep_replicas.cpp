#include "pqqa/core/engines/lockstep_replicas.hpp"

#include <utility>

#include "pqqa/core/engines/block_rows.hpp"
#include "pqqa/optim/kernels/flush_denormals.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

class LockstepReplicas final : public Replicas {
 public:
  LockstepReplicas(const ReplicaSetup& setup, std::unique_ptr<EnergySource> source)
      : Replicas(setup),
        source_(std::move(source)),
        point_(setup.domain.blocks().size()),
        energies_(setup.replicas),
        best_(setup.replicas, Labels(setup.domain.variables())) {
    for (const Block& block : setup.domain.blocks()) blocks_.emplace_back(block, setup);
  }

  void score() override {
    source_->energies(point(Gradient::rounded), energies_);
    record();
  }

  [[nodiscard]] Labels best(int replica) const override { return best_[replica]; }

  [[nodiscard]] std::vector<float> state(int replica) const override {
    std::vector<float> values(setup().domain.cells());
    for (const BlockRows& rows : blocks_) rows.copy_state(replica, values);
    return values;
  }

 private:
  EnergySource::Point point(Gradient where) {
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
      point_[block] =
          where == Gradient::rounded ? blocks_[block].round() : blocks_[block].relaxed();
    }
    return point_;
  }

  void record() {
    const int threads = blocks_.front().layout().threads;
    parallel_for(setup().replicas, threads, [&](std::int64_t replica, int /*worker*/) {
      if (!track(replica).record(energies_[replica])) return;
      for (const BlockRows& rows : blocks_) {
        rows.copy_labels(static_cast<int>(replica), best_[replica]);
      }
    });
  }

  void place(int replica, const std::vector<float>& values) override {
    for (BlockRows& rows : blocks_) rows.place(replica, values);
  }

  void begin() override {
    for (BlockRows& rows : blocks_) rows.clear_moments();
    score();
  }

  void take(std::span<const Step> steps, std::int64_t number) override {
    for (const Step& step : steps) {
      source_->evaluate_at(point(setup().gradient), step.progress);
      const bool scored =
          setup().gradient == Gradient::rounded && source_->latest_energies(energies_);
      if (scored) record();
      for (std::size_t block = 0; block < blocks_.size(); ++block) move(block, step, number);
      for (BlockRows& rows : blocks_) rows.finish_step();
      if (++number % kScorePeriod == 0 && !scored) score();
    }
  }

  void move(std::size_t block, const Step& step, std::int64_t number) {
    BlockRows& rows = blocks_[block];
    const StepConstants step_constants = constants(rows.block(), step, number);
    const std::uint64_t key = noise_key(number) + block;
    const bool spreads = setup().has_diversity() && !rows.block().is_continuous();
    const auto weight = static_cast<float>(setup().rule.diversity / setup().rule.scale);
    parallel_for(rows.layout().chunks, rows.layout().threads, [&](std::int64_t chunk, int worker) {
      [[maybe_unused]] const FlushDenormals guard;
      float* gradient = rows.scratch(worker);
      source_->gradient(block, chunk, gradient);
      if (spreads) rows.add_diversity(chunk, remote_spread(), weight, gradient);
      rows.move(chunk, gradient, step_constants, key);
    });
  }

  [[nodiscard]] std::vector<double> relaxed_sums() const override {
    const std::int64_t cells = setup().domain.cells();
    std::vector<double> sums(2 * cells);
    for (const BlockRows& rows : blocks_) rows.add_sums(sums.data(), sums.data() + cells);
    return sums;
  }

  void transfer_state(Archive& archive) override {
    for (BlockRows& rows : blocks_) archive(rows);
    for (Labels& labels : best_) archive.fixed(labels);
  }

  std::unique_ptr<EnergySource> source_;
  std::vector<BlockRows> blocks_;
  std::vector<const float*> point_;
  std::vector<double> energies_;
  std::vector<Labels> best_;
};

}  // namespace

std::unique_ptr<Replicas> make_lockstep_replicas(const ReplicaSetup& setup,
                                                 std::unique_ptr<EnergySource> source) {
  return std::make_unique<LockstepReplicas>(setup, std::move(source));
}

}  // namespace pqqa
