#include "pqqa/core/engines/replicas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pqqa/core/team.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/memory.hpp"

namespace pqqa {
namespace {

std::vector<float> starting_state(const Domain& domain, const Labels& from, Random random) {
  std::vector<float> state(domain.cells());
  for (const Block& block : domain.blocks()) {
    const std::span<float> own(state.data() + block.first_cell, block.cells());
    const float lowest = block.has_planes() ? kSmallestWeight : 0;
    for (float& value : own) {
      value = from.empty() ? std::max(lowest, static_cast<float>(random.uniform())) : lowest;
    }
    for (Node i = 0; i < block.variables && !from.empty(); ++i) {
      const std::size_t label = from[block.first_variable + i];
      if (block.has_planes()) {
        own[label * block.variables + i] = 1;
      } else {
        own[i] = static_cast<float>(label) / static_cast<float>(block.values - 1);
      }
    }
  }
  return state;
}

}  // namespace

void Replicas::start(std::uint64_t seed, const std::vector<Labels>& from) {
  seed_ = seed;
  steps_taken_ = 0;
  const Labels none;
  for (int replica = 0; replica < setup_.replicas; ++replica) {
    const Labels& labels = replica < std::ssize(from) ? from[replica] : none;
    const Random random(derive_seed(~seed, setup_.first_replica + replica));
    place(replica, starting_state(setup_.domain, labels, random));
  }
  forget_lowest();
  begin();
}

void Replicas::advance(std::span<const Step> steps) {
  const bool exchanges = setup_.team != nullptr && setup_.has_diversity();
  while (!steps.empty()) {
    const std::int64_t phase = steps_taken_ % setup_.exchange_period;
    if (exchanges && phase == 0) exchange_spread();
    const std::int64_t count =
        exchanges ? std::min(std::ssize(steps), setup_.exchange_period - phase) : std::ssize(steps);
    take(steps.first(count), steps_taken_);
    steps_taken_ += count;
    steps = steps.subspan(count);
  }
}

void Replicas::forget_lowest() {
  for (Track& track : tracks_) track.lowest = std::numeric_limits<double>::infinity();
}

void Replicas::exchange_spread() {
  const std::vector<double> own = relaxed_sums();
  std::vector<double> all = own;
  setup_.team->sum(all);
  const std::size_t cells = own.size() / 2;
  remote_.resize(own.size());
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const double sum = all[cell] - own[cell];
    const double mean = sum / setup_.remote_replicas;
    remote_[cell] = static_cast<float>(mean);
    remote_[cells + cell] =
        static_cast<float>(std::max(all[cells + cell] - own[cells + cell] - sum * mean, 0.0));
  }
  remote_changed();
}

RemoteSpread Replicas::remote_spread() const {
  if (remote_.empty()) return {};
  return {static_cast<float>(setup_.remote_replicas), remote_.data(),
          remote_.data() + setup_.domain.cells()};
}

StepConstants Replicas::constants(const Block& block, const Step& step, std::int64_t index) const {
  if (block.is_continuous()) return {continuous_rule(step), continuous_step(step), index, 0};
  return {setup_.rule, step, index, setup_.normalises(block) ? block.values : 0};
}

void Replicas::transfer(Archive& archive) {
  archive(seed_, steps_taken_, remote_);
  if (!remote_.empty() && std::ssize(remote_) != 2 * setup_.domain.cells()) {
    throw InputError("its arrays do not fit this run");
  }
  archive.fixed(tracks_);
  transfer_state(archive);
  if (archive.reading() && !remote_.empty()) remote_changed();
}

void require_replica_memory(const ReplicaSetup& setup, int arrays) {
  // A device's memory is LibTorch's to check, and the host holds only the starting state.
  if (!setup.on_cpu) arrays = 1;
  constexpr int kLabelArrays = 4;
  constexpr double kBookkeeping = 1024;
  double floats = 0;
  for (const Block& block : setup.domain.blocks()) {
    floats += static_cast<double>(plane_size(block.variables)) *
              (static_cast<double>(arrays) * block.planes() + kLabelArrays);
  }
  require_memory((kBookkeeping + floats * sizeof(float)) * setup.replicas,
                 fmt::format("annealing {} replicas of {} variables with {} values each",
                             setup.replicas, setup.domain.variables(), setup.domain.values()));
}

std::int32_t round_state(const Block& block, const float* state, std::size_t stride) {
  if (block.is_continuous())
    return static_cast<int>(std::lrint(double{*state} * (block.values - 1)));
  if (!block.has_planes()) return *state > 0.5F ? 1 : 0;
  std::int32_t label = 0;
  for (int plane = 1; plane < block.values; ++plane) {
    if (state[plane * stride] > state[label * stride]) label = plane;
  }
  return label;
}

Labels round_all(const Domain& domain, const std::vector<float>& state) {
  Labels labels;
  for (const Block& block : domain.blocks()) {
    for (Node i = 0; i < block.variables; ++i) {
      labels.push_back(round_state(block, &state[block.first_cell + i], block.variables));
    }
  }
  return labels;
}

}  // namespace pqqa
