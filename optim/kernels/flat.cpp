#include "pqqa/optim/kernels/flat.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "pqqa/optim/kernels/flush_denormals.hpp"
#include "pqqa/optim/kernels/noise.hpp"
#include "pqqa/optim/kernels/targets.hpp"
#include "pqqa/optim/update_rule.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pqqa/optim/kernels/flat.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Mostly plain loops, which the compiler vectorises for each of Highway's targets.

HWY_BEFORE_NAMESPACE();
namespace pqqa::HWY_NAMESPACE {

double even_powers(const float* p, std::size_t count, int categories, int power, float factor,
                   float* slope) {
  constexpr std::size_t kPiece = 1024;
  const auto k = static_cast<float>(categories);
  const float outer = factor * k * static_cast<float>(power);
  double total = 0;
  for (std::size_t first = 0; first < count; first += kPiece) {
    const std::size_t last = std::min(first + kPiece, count);
    for (std::size_t i = first; i < last; ++i) slope[i] = k * p[i] - 1;
    for (int done = 2; done < power; done += 2) {
      for (std::size_t i = first; i < last; ++i) slope[i] *= (k * p[i] - 1) * (k * p[i] - 1);
    }
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = first; i < last; ++i) {
      sum += slope[i] * (k * p[i] - 1);
      slope[i] *= outer;
    }
    total += sum;
  }
  return total;
}

double deviations(const float* p, std::size_t rows, std::size_t columns, std::size_t stride,
                  float* slope) {
  std::array<float, kMostDeviationColumns> means{};
  std::array<float, kMostDeviationColumns> spreads{};
  const auto each = [&](const auto& body) {
    for (std::size_t row = 0; row < rows; ++row) {
#pragma omp simd
      for (std::size_t i = 0; i < columns; ++i) body(i, row * stride + i);
    }
  };
  const auto count = static_cast<float>(rows);
  each([&](std::size_t i, std::size_t at) { means[i] += p[at]; });
  for (float& mean : means) mean /= count;
  each([&](std::size_t i, std::size_t at) {
    spreads[i] += (p[at] - means[i]) * (p[at] - means[i]);
  });
  double total = 0;
  for (std::size_t i = 0; i < columns; ++i) {
    const float deviation = std::sqrt(spreads[i] / count + kVarianceFloor);
    total += deviation;
    spreads[i] = 1 / deviation;
  }
  each([&](std::size_t i, std::size_t at) { slope[at] = (p[at] - means[i]) * spreads[i]; });
  return total;
}

/// Four at a time, since rows are short.
namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<float, 4> kFour;
constexpr std::size_t kFourLanes = hn::MaxLanes(kFour);

/// Σ first × second over a row, or Σ first without the second.
HWY_INLINE float row_sum(const float* first, const float* second, std::size_t width) {
  auto sums = hn::Zero(kFour);
  std::size_t i = 0;
  for (; i + kFourLanes <= width; i += kFourLanes) {
    sums = hn::MulAdd(hn::LoadU(kFour, first + i),
                      second != nullptr ? hn::LoadU(kFour, second + i) : hn::Set(kFour, 1), sums);
  }
  float rest = 0;
  for (; i < width; ++i) rest += first[i] * (second != nullptr ? second[i] : 1);
  return rest + hn::GetLane(hn::SumOfLanes(kFour, sums));
}

HWY_INLINE void shift_and_scale(const float* row, std::size_t width, float shift, float factor,
                                float* out) {
  if (width < kFourLanes) {
    for (std::size_t i = 0; i < width; ++i) out[i] = (row[i] - shift) * factor;
    return;
  }
  for (std::size_t next = 0; next < width; next += kFourLanes) {
    const std::size_t i = std::min(next, width - kFourLanes);  // the last four may overlap
    const auto shifted = hn::Sub(hn::LoadU(kFour, row + i), hn::Set(kFour, shift));
    hn::StoreU(hn::Mul(shifted, hn::Set(kFour, factor)), kFour, out + i);
  }
}

void divide(const float* weights, std::size_t rows, std::size_t width, float* p) {
  for (std::size_t at = 0; at < rows * width; at += width) {
    shift_and_scale(weights + at, width, 0, 1 / row_sum(weights + at, nullptr, width), p + at);
  }
}

void pull_through(const float* weights, std::size_t rows, std::size_t width, const float* g,
                  float* inner) {
  for (std::size_t at = 0; at < rows * width; at += width) {
    const float inverse = 1 / row_sum(weights + at, nullptr, width);
    shift_and_scale(g + at, width, row_sum(weights + at, g + at, width) * inverse, inverse,
                    inner + at);
  }
}

void adam(const AdamStep& given, std::size_t first, std::size_t last, const float* gradient,
          float* state, float* first_moment, float* second_moment) {
  [[maybe_unused]] const FlushDenormals guard;
  const AdamStep step = given;
  const float held = step.second_moment_factor == 0 ? 1 - step.epsilon : 0;
  for (; first < last; first += kStrip) {
    const auto noise = NoiseTable::instance().window(step.noise_key, first / kStrip);
    const std::size_t count = std::min(kStrip, last - first);
#pragma omp simd
    for (std::size_t lane = 0; lane < count; ++lane) {
      const std::size_t i = first + lane;
      first_moment[i] = step.beta1 * first_moment[i] + (1 - step.beta1) * gradient[i];
      second_moment[i] =
          step.beta2 * second_moment[i] + (1 - step.beta2) * gradient[i] * gradient[i];
      const float size = std::sqrt(second_moment[i] * step.second_moment_factor) + held;
      const float moved = step.retention * state[i] + step.noise * noise[lane] -
                          step.step_size * first_moment[i] / (size + step.epsilon);
      const float raised = moved < step.lower ? step.lower : moved;
      state[i] = raised > step.upper ? step.upper : raised;
    }
  }
}

}  // namespace pqqa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pqqa {

HWY_EXPORT(even_powers);
HWY_EXPORT(deviations);
HWY_EXPORT(divide);
HWY_EXPORT(pull_through);
HWY_EXPORT(adam);

void divide_by_sums(const float* weights, std::size_t rows, std::size_t width, float* p) {
  HWY_DYNAMIC_DISPATCH(divide)(weights, rows, width, p);
}

void pull_through_sums(const float* weights, std::size_t rows, std::size_t width, const float* g,
                       float* inner) {
  HWY_DYNAMIC_DISPATCH(pull_through)(weights, rows, width, g, inner);
}

double sum_even_powers(const float* p, std::size_t count, int categories, int power, float factor,
                       float* slope) {
  return HWY_DYNAMIC_DISPATCH(even_powers)(p, count, categories, power, factor, slope);
}

double sum_deviations(const float* p, std::size_t rows, std::size_t columns, std::size_t stride,
                      float* slope) {
  return HWY_DYNAMIC_DISPATCH(deviations)(p, rows, columns, stride, slope);
}

void adam_step(const AdamStep& step, std::size_t first, std::size_t last, const float* gradient,
               float* state, float* first_moment, float* second_moment) {
  HWY_DYNAMIC_DISPATCH(adam)(step, first, last, gradient, state, first_moment, second_moment);
}

}  // namespace pqqa
#endif
