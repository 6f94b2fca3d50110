#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "pqqa/core/domain.hpp"
#include "pqqa/core/options.hpp"
#include "pqqa/optim/kernels/spread.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/archive.hpp"
#include "pqqa/optim/support/buffer.hpp"

namespace pqqa {

/// What every engine is built from.
struct ReplicaSetup {
  Domain domain;
  UpdateRule rule;
  Gradient gradient = Gradient::relaxed;
  int replicas = 1;  // in this process
  int threads = 1;
  Map map = Map::clamp;
  bool on_cpu = true;

  // Where other processes hold more replicas.
  Team* team = nullptr;
  int first_replica = 0;
  int remote_replicas = 0;
  int exchange_period = 1;

  /// Each variable's γ is multiplied by its relative pull to this power. Only FlipReplicas does so,
  /// for binary variables under the automatic preset.
  double hub_heat = 0;

  [[nodiscard]] bool has_diversity() const {
    return rule.diversity != 0 && replicas + remote_replicas > 1;
  }

  /// Whether a variable's weights are divided by their sum. The gradient at the rounded state needs
  /// no shares, and without them the dynamics do not depend on how that sum drifts.
  [[nodiscard]] bool normalises(const Block& block) const {
    return block.has_planes() && gradient == Gradient::relaxed;
  }
};

/// The energy of one replica's rounded state, when last scored and at its lowest.
struct alignas(kCacheLine) Track {
  double energy = std::numeric_limits<double>::infinity();
  double lowest = std::numeric_limits<double>::infinity();

  /// Notes a new energy, and says whether it is the lowest yet.
  bool record(double value) {
    energy = value;
    if (!(value < lowest)) return false;
    lowest = value;
    return true;
  }

  void transfer(Archive& archive) { archive(energy, lowest); }
};

/// An engine: the state of all replicas, and the means to move it.
class Replicas {
 public:
  explicit Replicas(const ReplicaSetup& setup) : setup_(setup), tracks_(setup.replicas) {}
  virtual ~Replicas() = default;
  Replicas(const Replicas&) = delete;
  Replicas& operator=(const Replicas&) = delete;

  /// Begins an anneal. Replica r starts at from[r], or at random where that is missing or empty.
  void start(std::uint64_t seed, const std::vector<Labels>& from);

  /// Takes the steps. How an anneal is cut into calls does not change its course.
  void advance(std::span<const Step> steps);

  /// Forgets the lowest energies. A re-anneal does so when it is hottest: its start would otherwise
  /// stay the best overall, and hide what it gains here and there.
  virtual void forget_lowest();

  /// Brings the tracks up to date, in engines that do not score every step.
  virtual void score() {}

  /// The rounded state with the lowest energy that the replica has been scored at.
  [[nodiscard]] virtual Labels best(int replica) const = 0;

  /// The replica's cells: block after block, and within each plane after plane.
  [[nodiscard]] virtual std::vector<float> state(int replica) const = 0;

  /// The latest step for reports, in an engine that has a schedule of its own.
  [[nodiscard]] virtual Step as_taken(const Step& step) const { return step; }

  [[nodiscard]] const std::vector<Track>& tracks() const { return tracks_; }
  [[nodiscard]] const ReplicaSetup& setup() const { return setup_; }
  [[nodiscard]] std::int64_t steps_taken() const { return steps_taken_; }

  /// Saves or restores everything that later steps depend on.
  void transfer(Archive& archive);

 protected:
  /// Engines that pay extra to score do so once in this many steps.
  static constexpr std::int64_t kScorePeriod = 10;

  /// Sets the replica's state, given as state() gives it.
  virtual void place(int replica, const std::vector<float>& state) = 0;
  /// Called once all replicas are placed.
  virtual void begin() {}
  /// steps[0] is number `first` of the anneal.
  virtual void take(std::span<const Step> steps, std::int64_t first) = 0;
  virtual void transfer_state(Archive& archive) = 0;

  /// Σx over the replicas for each cell, and then Σx². Only the diversity term needs it.
  [[nodiscard]] virtual std::vector<double> relaxed_sums() const { return {}; }
  virtual void remote_changed() {}
  /// The other processes' mean in each cell, and then their squared distances from it.
  [[nodiscard]] const std::vector<float>& remote() const { return remote_; }
  [[nodiscard]] RemoteSpread remote_spread() const;

  [[nodiscard]] StepConstants constants(const Block& block, const Step& step,
                                        std::int64_t index) const;
  /// For engines that draw the noise of all their replicas at once.
  [[nodiscard]] std::uint64_t noise_key(std::int64_t step) const {
    return derive_seed(seed_ + setup_.first_replica, step);
  }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  Track& track(std::int64_t replica) { return tracks_[replica]; }

 private:
  void exchange_spread();

  ReplicaSetup setup_;
  std::vector<Track> tracks_;
  std::vector<float> remote_;
  std::uint64_t seed_ = 0;
  std::int64_t steps_taken_ = 0;
};

/// Throws InputError if the replicas, with so many arrays of floats each, cannot fit in memory.
void require_replica_memory(const ReplicaSetup& setup, int arrays);

/// The label of one variable whose planes lie `stride` apart.
std::int32_t round_state(const Block& block, const float* state, std::size_t stride);

/// The labels of a whole Replicas::state().
Labels round_all(const Domain& domain, const std::vector<float>& state);

}  // namespace pqqa
