#include "pqqa/core/engines/flip_replicas.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>

#include "pqqa/core/engines/pulls.hpp"
#include "pqqa/core/engines/shards.hpp"
#include "pqqa/optim/kernels/flips.hpp"
#include "pqqa/optim/kernels/flush_denormals.hpp"
#include "pqqa/optim/kernels/update.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/crowding.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

struct alignas(kCacheLine) Replica {
  Buffer<float> state;
  Buffer<float> first_moment;
  Buffer<float> second_moment;
  Buffer<float> fields;  // the gradient at the rounded state, without the crowding term
  Buffer<double> loads;  // per plane, the mass of the variables that are set in it
  double energy = 0;     // in units of the rule's scale, without the constant

  // The rounded state, now and at its best: bits for binary variables, labels otherwise.
  Buffer<std::uint64_t> bits;
  Buffer<std::uint64_t> best_bits;
  Buffer<std::int32_t> labels;
  Buffer<std::int32_t> best_labels;

  void transfer(Archive& archive) {
    for (auto* array : {&state, &first_moment, &second_moment, &fields}) archive.fixed(*array);
    for (auto* array : {&bits, &best_bits}) archive.fixed(*array);
    for (auto* array : {&labels, &best_labels}) archive.fixed(*array);
    archive.fixed(loads);
    archive(energy);
  }
};

/// One thread's working space.
struct alignas(kCacheLine) Scratch {
  Buffer<std::uint64_t> bits;
  Buffer<std::int32_t> labels;
  Buffer<float> gradient;
  Buffer<Node> flips;
};

int count_shards(const ReplicaSetup& setup, const Structure& structure) {
  // A shard's step must outlast the barriers, and each row is cut into a piece per shard.
  constexpr Node kSmallestShard = 8192;
  constexpr int kMostShards = 16;
  const int shards = std::min({setup.threads, structure.variables() / kSmallestShard, kMostShards});
  return setup.domain.is_binary() && structure.crowding == 0 && shards > setup.replicas ? shards
                                                                                        : 1;
}

/// The factor on each variable's γ; empty where all are 1.
Buffer<float> make_springs(const Structure& structure, double hub_heat) {
  // Beyond the upper bound, a step would be too long for the swing.
  constexpr double kSoftest = 0.5;
  constexpr double kStiffest = 3;
  Buffer<float> springs;
  if (hub_heat == 0) return springs;
  for (const double pull : relative_pulls(structure))
    springs.push_back(
        static_cast<float>(std::clamp(std::pow(pull, hub_heat), kSoftest, kStiffest)));
  springs.resize(plane_size(structure.variables()), 1);
  return springs;
}

class FlipReplicas final : public Replicas {
 public:
  FlipReplicas(const ReplicaSetup& setup, const Structure& structure)
      : Replicas(setup),
        block_(setup.domain.blocks().front()),
        binary_(setup.domain.is_binary()),
        variables_(setup.domain.variables()),
        planes_(setup.domain.planes()),
        stride_(plane_size(variables_)),
        strips_(round_up(variables_, kStrip) / kStrip),
        table_(structure, planes_, setup.rule.scale),
        constant_(structure.constant),
        crowding_(structure.crowding / setup.rule.scale),
        springs_(make_springs(structure, setup.hub_heat)),
        replicas_(setup.replicas),
        scratch_(std::min(setup.threads, setup.replicas)) {
    if (const int count = count_shards(setup, structure); count > 1) shards_.emplace(table_, count);
    if (crowding_ != 0) {
      for (Node i = 0; i < variables_; ++i)
        masses_.push_back(static_cast<float>(structure.mass(i)));
    }
    for (Replica& replica : replicas_) clear(replica);
    for (Scratch& scratch : scratch_) {
      scratch.bits.resize(binary_ ? strips_ : 0);
      scratch.labels.resize(binary_ ? 0 : stride_);
      scratch.flips.resize(stride_);
      scratch.gradient.resize(crowding_ != 0 ? planes_ * stride_ : 0);
    }
  }

  [[nodiscard]] Labels best(int index) const override {
    const Replica& replica = replicas_[index];
    Labels labels(variables_);
    for (Node i = 0; i < variables_; ++i) {
      labels[i] = binary_ ? bit_at(replica.best_bits, i) : replica.best_labels[i];
    }
    return labels;
  }

  [[nodiscard]] std::vector<float> state(int index) const override {
    std::vector<float> values;
    for (int plane = 0; plane < planes_; ++plane) {
      std::copy_n(&replicas_[index].state[plane * stride_], variables_, std::back_inserter(values));
    }
    return values;
  }

 private:
  void clear(Replica& replica) const {
    replica.state.assign(planes_ * stride_, kSmallestWeight);
    replica.first_moment.assign(planes_ * stride_, 0);
    replica.second_moment.assign(setup().rule.adaptive ? planes_ * stride_ : 0, 0);
    replica.fields = table_.empty_fields();
    replica.loads.assign(planes_, 0);
    replica.energy = 0;
    replica.bits.assign(binary_ ? strips_ : 0, 0);
    replica.labels.assign(binary_ ? 0 : variables_, 0);
    replica.best_bits = replica.bits;
    replica.best_labels = replica.labels;
  }

  void place(int index, const std::vector<float>& values) override {
    Replica& replica = replicas_[index];
    clear(replica);
    for (std::size_t plane = 0; plane < static_cast<std::size_t>(planes_); ++plane) {
      std::copy_n(values.data() + plane * variables_, variables_, &replica.state[plane * stride_]);
    }
  }

  /// Calls body(index, scratch) for each replica: side by side, unless the threads share each one.
  template <typename Body>
  void for_each_replica(const Body& body) {
    // Two shards that lose one of their cores are slower than the replica in one piece.
    uses_shards_ = shards_ && (shards_->count() > 2 || !is_crowded());
    parallel_for(setup().replicas, shards_ ? 1 : setup().threads,
                 [&](std::int64_t index, int worker) { body(index, scratch_[worker]); });
  }

  void begin() override {
    for_each_replica([&](std::int64_t index, Scratch& scratch) {
      Replica& replica = replicas_[index];
      std::ranges::fill(scratch.bits, 0);
      for (Node i = 0; i < variables_; ++i) {
        const std::int32_t label = round_state(block_, &replica.state[i], stride_);
        if (binary_) {
          scratch.bits[i / kStrip] |= static_cast<std::uint64_t>(label) << (i % kStrip);
        } else {
          replica.labels[i] = label;
          change(replica, i, label, 1);
        }
      }
      if (binary_) flip_bits(replica, scratch, [](std::size_t /*first*/, std::size_t /*last*/) {});
      record(index);
    });
  }

  void take(std::span<const Step> steps, std::int64_t first) override {
    for_each_replica([&](std::int64_t index, Scratch& scratch) {
      [[maybe_unused]] const FlushDenormals guard;
      const std::uint64_t stream = derive_seed(seed(), setup().first_replica + index);
      std::int64_t number = first;
      for (const Step& step : steps) {
        move(replicas_[index], scratch, constants(block_, step, number),
             derive_seed(stream, number));
        record(index);
        ++number;
      }
    });
  }

  void transfer_state(Archive& archive) override { archive.fixed(replicas_); }

  void record(std::int64_t index) {
    Replica& replica = replicas_[index];
    if (track(index).record(constant_ + replica.energy * setup().rule.scale)) {
      replica.best_bits = replica.bits;
      replica.best_labels = replica.labels;
    }
  }

  /// Sets (sign 1) or clears (sign -1) a variable in a plane.
  void change(Replica& replica, Node variable, int plane, float sign) const {
    float* fields = &replica.fields[plane * stride_];
    replica.energy += sign * fields[variable];
    table_.spread(variable, sign, fields);
    if (crowding_ != 0) {
      const double mass = masses_[variable];
      const double others = replica.loads[plane] - (sign < 0 ? mass : 0);
      replica.energy += sign * crowding_ * mass * others;
      replica.loads[plane] += sign * mass;
    }
  }

  const float* gradient(const Replica& replica, Scratch& scratch) const {
    if (crowding_ == 0) return replica.fields.data();
    for (int plane = 0; plane < planes_; ++plane) {
      const auto pressure = static_cast<float>(crowding_ * replica.loads[plane]);
      const float* fields = &replica.fields[plane * stride_];
      float* gradient = &scratch.gradient[plane * stride_];
#pragma omp simd
      for (Node i = 0; i < variables_; ++i) gradient[i] = fields[i] + pressure * masses_[i];
    }
    // A variable does not crowd itself.
    const auto crowding = static_cast<float>(crowding_);
    for (Node i = 0; i < variables_; ++i) {
      if (binary_ && bit_at(replica.bits, i) == 0) continue;
      const std::size_t plane = binary_ ? 0 : replica.labels[i];
      scratch.gradient[plane * stride_ + i] -= crowding * masses_[i] * masses_[i];
    }
    return scratch.gradient.data();
  }

  void move(Replica& replica, Scratch& scratch, const StepConstants& step, std::uint64_t key) {
    const float* slopes = gradient(replica, scratch);
    const auto cells = [&](std::size_t first, std::size_t last) {
      const std::size_t at = first * kStrip;
      return Cells{.state = &replica.state[at],
                   .first_moment = &replica.first_moment[at],
                   .second_moment = step.adaptive ? &replica.second_moment[at] : nullptr,
                   .relaxed = nullptr,
                   .stride = stride_,
                   .gradient = slopes + at,
                   .gradient_stride = stride_,
                   .strips = last - first,
                   .noise_key = key,
                   .first_strip = first,
                   .springs = springs_.empty() ? nullptr : &springs_[at]};
    };
    if (binary_) {
      flip_bits(replica, scratch, [&](std::size_t first, std::size_t last) {
        update_binary(cells(first, last), step, scratch.bits.data() + first);
      });
    } else {
      update_categorical(cells(0, strips_), planes_, step, scratch.labels.data());
      flip_labels(replica, scratch);
    }
  }

  /// Has update(first strip, last strip) fill in `scratch.bits`, and moves the replica there.
  template <typename Update>
  void flip_bits(Replica& replica, Scratch& scratch, const Update& update) {
    const auto find_flips = [&](std::size_t first, std::size_t last, Node* room) {
      update(first, last);
      if (last == strips_ && variables_ % kStrip != 0) {
        scratch.bits.back() &= (std::uint64_t{1} << (variables_ % kStrip)) - 1;
      }
      return list_flips(replica.bits.data(), scratch.bits.data(), first, last, room);
    };
    if (uses_shards_) {
      parallel_for(shards_->count(), shards_->count(), [&](std::int64_t shard, int /*worker*/) {
        [[maybe_unused]] const FlushDenormals guard;
        shards_->set_flips(shard,
                           find_flips(shards_->first_strip(shard), shards_->first_strip(shard + 1),
                                      shards_->room(shard)));
      });
      replica.energy += shards_->flip(scratch.bits, replica.fields.data());
    } else {
      constexpr std::ptrdiff_t kLookAhead = 4;
      const Node* end = find_flips(0, strips_, scratch.flips.data());
      for (const Node* flip = scratch.flips.data(); flip != end; ++flip) {
        if (end - flip > kLookAhead) table_.prefetch(flip[kLookAhead]);
        change(replica, *flip, 0, sign_at(scratch.bits, *flip));
      }
    }
    replica.bits.swap(scratch.bits);
  }

  void flip_labels(Replica& replica, Scratch& scratch) const {
    Node* end = scratch.flips.data();
    for (Node i = 0; i < variables_; ++i) {
      *end = i;
      end += scratch.labels[i] != replica.labels[i] ? 1 : 0;
    }
    for (const Node* flip = scratch.flips.data(); flip != end; ++flip) {
      change(replica, *flip, replica.labels[*flip], -1);
      replica.labels[*flip] = scratch.labels[*flip];
      change(replica, *flip, replica.labels[*flip], 1);
    }
  }

  const Block& block_;
  bool binary_;
  Node variables_;
  int planes_;
  std::size_t stride_;
  std::size_t strips_;
  FieldTable table_;
  std::optional<Shards> shards_;
  bool uses_shards_ = false;
  double constant_;
  double crowding_;
  std::vector<float> masses_;
  Buffer<float> springs_;
  std::vector<Replica> replicas_;
  std::vector<Scratch> scratch_;
};

}  // namespace

std::unique_ptr<Replicas> make_flip_replicas(const ReplicaSetup& setup,
                                             const Structure& structure) {
  return std::make_unique<FlipReplicas>(setup, structure);
}

}  // namespace pqqa
