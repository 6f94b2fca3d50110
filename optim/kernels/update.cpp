#include "pqqa/optim/kernels/update.hpp"

#include <array>
#include <utility>

#include "pqqa/optim/kernels/noise.hpp"
#include "pqqa/optim/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pqqa/optim/kernels/update.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pqqa::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::ScalableTag<float>;
using Vector = hn::Vec<Floats>;
constexpr Floats kFloats;
constexpr std::size_t kLanes = hn::MaxLanes(kFloats);

HWY_INLINE Vector all(float value) { return hn::Set(kFloats, value); }
HWY_INLINE Vector load(const float* from) { return hn::Load(kFloats, from); }
HWY_INLINE void store(Vector value, float* to) { hn::Store(value, kFloats, to); }

/// The arithmetic of one step. `kLean` drops the branches that the automatic preset never takes:
/// a second moment, weight decay, and entropy powers above 2.
template <bool kLean, bool kNoisy>
class Stepper {
 public:
  HWY_INLINE Stepper(const Cells& cells, const StepConstants& step, float lowest)
      : cells_(cells),
        step_(step),
        values_(step.categories > 0 ? step.categories : 2),
        lowest_(lowest) {}

  [[nodiscard]] HWY_INLINE Vector add_entropy(Vector gradient, Vector relaxed) const {
    if constexpr (kLean) {
      return hn::MulAdd(relaxed, all(values_ * step_.entropy_slope),
                        hn::Sub(gradient, all(step_.entropy_slope)));
    }
    const Vector centred = hn::MulSub(relaxed, all(values_), all(1));
    Vector term = hn::Mul(centred, all(step_.entropy_slope));
    for (int power = 2; power < step_.entropy_power; power += 2) {
      term = hn::Mul(term, hn::Mul(centred, centred));
    }
    return hn::Add(gradient, term);
  }

  /// The entropy of power 2, times `spring`.
  [[nodiscard]] HWY_INLINE Vector add_spring(Vector gradient, Vector relaxed, Vector spring) const {
    const Vector slope =
        hn::MulSub(relaxed, all(2 * step_.entropy_slope), all(step_.entropy_slope));
    return hn::MulAdd(slope, spring, gradient);
  }

  /// Moves the states at `at`, which are `state` now, and returns their new values.
  [[nodiscard]] HWY_INLINE Vector move(std::size_t at, Vector state, Vector gradient,
                                       NoiseTable::Window noise, std::size_t lane) const {
    Vector direction = hn::MulAdd(load(cells_.first_moment + at), all(step_.beta1), gradient);
    store(direction, cells_.first_moment + at);
    if constexpr (!kLean) {
      state = hn::Mul(state, all(step_.retention));
      if (step_.adaptive) {
        const Vector squares = hn::MulAdd(load(cells_.second_moment + at), all(step_.beta2),
                                          hn::Mul(gradient, gradient));
        store(squares, cells_.second_moment + at);
        const Vector root = hn::Sqrt(hn::Mul(squares, all(step_.second_moment_factor)));
        direction = hn::Div(direction, hn::Add(root, all(step_.epsilon)));
      }
    }
    state = hn::NegMulAdd(direction, all(step_.step_size), state);
    if constexpr (kNoisy) {
      const Vector normal =
          hn::Mul(hn::LoadU(kFloats, noise.normals + lane), hn::LoadU(kFloats, noise.signs + lane));
      state = hn::MulAdd(normal, all(step_.noise), state);
    }
    state = hn::Min(hn::Max(state, all(lowest_)), all(1));
    store(state, cells_.state + at);
    return state;
  }

  [[nodiscard]] HWY_INLINE NoiseTable::Window noise(std::uint64_t counter) const {
    if constexpr (kNoisy) return table_.window(cells_.noise_key, counter);
    return {};
  }

 private:
  // Copies: the compiler cannot keep in registers what a store might alias.
  const Cells cells_;
  const StepConstants step_;
  const float values_;
  const float lowest_;
  const NoiseTable& table_ = NoiseTable::instance();
};

HWY_INLINE std::uint64_t bits_above_half(Vector state) {
  const auto above = hn::Gt(state, all(0.5F));
  if constexpr (kLanes <= 8) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(kFloats, above, bytes.data());
    return bytes[0];
  } else {
    std::uint64_t bits = 0;
    hn::StoreMaskBits(kFloats, above, reinterpret_cast<std::uint8_t*>(&bits));
    return bits;
  }
}

template <bool kLean, bool kNoisy, bool kSprung = false>
void binary_strips(const Cells cells, const StepConstants& step, std::uint64_t* rounded) {
  const Stepper<kLean, kNoisy> stepper(cells, step, 0);
  auto next_noise = stepper.noise(cells.first_strip);
  for (std::size_t strip = 0; strip < cells.strips; ++strip) {
    // Hashing a strip ahead hides the hash's latency.
    const auto noise = std::exchange(next_noise, stepper.noise(cells.first_strip + strip + 1));
    std::uint64_t bits = 0;
    HWY_UNROLL(8)
    for (std::size_t lane = 0; lane < kStrip; lane += kLanes) {
      const std::size_t at = strip * kStrip + lane;
      const Vector state = load(cells.state + at);
      const Vector field = load(cells.gradient + at);
      const Vector gradient = kSprung ? stepper.add_spring(field, state, load(cells.springs + at))
                                      : stepper.add_entropy(field, state);
      bits |= bits_above_half(stepper.move(at, state, gradient, noise, lane)) << lane;
    }
    if (rounded != nullptr) rounded[strip] = bits;
    if (cells.relaxed != nullptr) {
      hwy::CopyBytes<kStrip * sizeof(float)>(cells.state + strip * kStrip,
                                             cells.relaxed + strip * kStrip);
    }
  }
}

constexpr std::size_t kVectors = kStrip / kLanes;
using StripVectors = std::array<Vector, kVectors>;

HWY_INLINE StripVectors inverse_sums(const float* weights, std::size_t stride, int planes) {
  StripVectors sums;
  for (auto& sum : sums) sum = all(0);
  for (int plane = 0; plane < planes; ++plane, weights += stride) {
    for (std::size_t v = 0; v < kVectors; ++v) {
      sums[v] = hn::Add(sums[v], load(weights + v * kLanes));
    }
  }
  for (auto& sum : sums) sum = hn::Div(all(1), sum);
  return sums;
}

HWY_INLINE void normalise_strip(const Cells& cells, std::size_t first, int planes) {
  const StripVectors inverse = inverse_sums(cells.state + first, cells.stride, planes);
  for (int plane = 0; plane < planes; ++plane) {
    for (std::size_t v = 0; v < kVectors; ++v) {
      const std::size_t at = plane * cells.stride + first + v * kLanes;
      store(hn::Mul(load(cells.state + at), inverse[v]), cells.relaxed + at);
    }
  }
}

/// Moves all planes of one strip and writes its labels. `slope(gradient, weight, v)` turns the
/// energy's gradient into the one that the weights of vector v follow.
template <typename Stepper, typename Slope>
HWY_INLINE void move_planes(const Stepper& stepper, const Cells& cells, std::size_t strip,
                            int planes, const Slope& slope, std::int32_t* labels) {
  const std::size_t first = strip * kStrip;
  StripVectors heaviest;
  StripVectors label;
  for (std::size_t v = 0; v < kVectors; ++v) heaviest[v] = label[v] = all(0);
  for (int plane = 0; plane < planes; ++plane) {
    const float* gradients = cells.gradient + plane * cells.gradient_stride + first;
    const auto noise = stepper.noise((cells.first_strip + strip) * planes + plane);
    for (std::size_t v = 0; v < kVectors; ++v) {
      const std::size_t at = plane * cells.stride + first + v * kLanes;
      const Vector weight = load(cells.state + at);
      const Vector gradient = slope(load(gradients + v * kLanes), weight, v);
      const Vector moved = stepper.move(at, weight, gradient, noise, v * kLanes);
      label[v] = hn::IfThenElse(hn::Gt(moved, heaviest[v]), all(plane), label[v]);
      heaviest[v] = hn::Max(heaviest[v], moved);
    }
  }
  const hn::RebindToSigned<Floats> integers;
  for (std::size_t v = 0; v < kVectors; ++v) {
    hn::Store(hn::ConvertTo(integers, label[v]), integers, labels + first + v * kLanes);
  }
}

/// Through p = W / ΣW, the gradient g becomes (g - Σ p g) / ΣW.
template <typename Stepper>
struct NormalisedSlope {
  HWY_INLINE NormalisedSlope(const Stepper& with, const Cells& cells, std::size_t first, int planes)
      : stepper(with), inverse(inverse_sums(cells.state + first, cells.stride, planes)) {
    for (auto& sum : mean) sum = all(0);
    for (int plane = 0; plane < planes; ++plane) {
      const float* weights = cells.state + plane * cells.stride + first;
      const float* gradients = cells.gradient + plane * cells.gradient_stride + first;
      for (std::size_t v = 0; v < kVectors; ++v) {
        const Vector relaxed = hn::Mul(load(weights + v * kLanes), inverse[v]);
        const Vector gradient = stepper.add_entropy(load(gradients + v * kLanes), relaxed);
        mean[v] = hn::MulAdd(relaxed, gradient, mean[v]);
      }
    }
  }

  HWY_INLINE Vector operator()(Vector gradient, Vector weight, std::size_t v) const {
    const Vector outer = stepper.add_entropy(gradient, hn::Mul(weight, inverse[v]));
    return hn::Mul(hn::Sub(outer, mean[v]), inverse[v]);
  }

  const Stepper& stepper;
  StripVectors inverse;
  StripVectors mean;
};

/// Each weight is pushed down by how much worse its category is than the best one.
template <typename Stepper>
struct RivalSlope {
  HWY_INLINE RivalSlope(const Stepper& with, const Cells& cells, std::size_t first, int planes)
      : stepper(with) {
    const float* gradients = cells.gradient + first;
    for (std::size_t v = 0; v < kVectors; ++v) least[v] = load(gradients + v * kLanes);
    for (int plane = 1; plane < planes; ++plane) {
      gradients += cells.gradient_stride;
      for (std::size_t v = 0; v < kVectors; ++v) {
        least[v] = hn::Min(least[v], load(gradients + v * kLanes));
      }
    }
  }

  HWY_INLINE Vector operator()(Vector gradient, Vector weight, std::size_t v) const {
    return stepper.add_entropy(hn::Sub(gradient, least[v]), weight);
  }

  const Stepper& stepper;
  StripVectors least;
};

template <bool kLean, bool kNoisy>
void categorical_strips(const Cells cells, int planes, const StepConstants& step,
                        std::int32_t* labels) {
  const Stepper<kLean, kNoisy> stepper(cells, step, kSmallestWeight);
  for (std::size_t strip = 0; strip < cells.strips; ++strip) {
    const std::size_t first = strip * kStrip;
    if (step.categories > 0) {
      move_planes(stepper, cells, strip, planes, NormalisedSlope(stepper, cells, first, planes),
                  labels);
      if (cells.relaxed != nullptr) normalise_strip(cells, first, planes);
    } else {
      move_planes(stepper, cells, strip, planes, RivalSlope(stepper, cells, first, planes), labels);
    }
  }
}

/// 2 for a lean step, plus 1 for a noisy one.
int variant(const StepConstants& step) {
  const bool lean = !step.adaptive && step.entropy_power == 2 && step.retention == 1;
  return (lean ? 2 : 0) + (step.noise > 0 ? 1 : 0);
}

}  // namespace

void binary_step(const Cells& cells, const StepConstants& step, std::uint64_t* rounded) {
  constexpr std::array kVariants{binary_strips<false, false>,      binary_strips<false, true>,
                                 binary_strips<true, false>,       binary_strips<true, true>,
                                 binary_strips<true, false, true>, binary_strips<true, true, true>};
  const int plain = variant(step);
  kVariants[plain >= 2 && cells.springs != nullptr ? plain + 2 : plain](cells, step, rounded);
}

void categorical_step(const Cells& cells, int planes, const StepConstants& step,
                      std::int32_t* labels) {
  constexpr std::array kVariants{categorical_strips<false, false>, categorical_strips<false, true>,
                                 categorical_strips<true, false>, categorical_strips<true, true>};
  kVariants[variant(step)](cells, planes, step, labels);
}

}  // namespace pqqa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pqqa {

HWY_EXPORT(binary_step);
HWY_EXPORT(categorical_step);

void update_binary(const Cells& cells, const StepConstants& step, std::uint64_t* rounded) {
  HWY_DYNAMIC_DISPATCH(binary_step)(cells, step, rounded);
}

void update_categorical(const Cells& cells, int planes, const StepConstants& step,
                        std::int32_t* labels) {
  HWY_DYNAMIC_DISPATCH(categorical_step)(cells, planes, step, labels);
}

}  // namespace pqqa
#endif
