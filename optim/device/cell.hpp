#pragma once

#include <cmath>

#include "pqqa/optim/device/arrays.hpp"
#include "pqqa/optim/host_device.hpp"
#include "pqqa/optim/kernels/spread.hpp"

// The update of one variable of one replica, for one thread of a GPU or of the CPU. It is the
// scalar twin of optim/kernels/update.cpp, and draws the same noise.

namespace pqqa::device {

PQQA_HOST_DEVICE inline float entropy_gradient(const StepConstants& step, float relaxed) {
  const float centred = relaxed * static_cast<float>(step.categories > 0 ? step.categories : 2) - 1;
  float term = centred * step.entropy_slope;
  for (int power = 2; power < step.entropy_power; power += 2) term *= centred * centred;
  return term;
}

/// Standard normal, as a pure function of the key and the cell's place.
PQQA_HOST_DEVICE inline float cell_noise(const Arrays& arrays, std::uint64_t key, std::int64_t cell,
                                         std::int64_t plane) {
  const auto index = static_cast<std::uint64_t>(cell);
  const std::uint64_t counter = index / kStrip * arrays.planes + plane;
  return NoiseTable::window_in(arrays.noise, key, counter)[index % kStrip];
}

/// AdamW, noise and clamp on the value at `at`.
PQQA_HOST_DEVICE inline void move_value(const Arrays& arrays, const StepConstants& step,
                                        std::int64_t at, float gradient, float noise) {
  float direction = arrays.first_moment[at] = arrays.first_moment[at] * step.beta1 + gradient;
  if (step.adaptive) {
    arrays.second_moment[at] = arrays.second_moment[at] * step.beta2 + gradient * gradient;
    direction /= sqrtf(arrays.second_moment[at] * step.second_moment_factor) + step.epsilon;
  }
  const float moved =
      arrays.state[at] * step.retention - direction * step.step_size + noise * step.noise;
  arrays.state[at] = fminf(fmaxf(moved, arrays.binary ? 0 : kSmallestWeight), 1);
}

/// Sets the cell's label and its relaxed and rounded values from its state.
PQQA_HOST_DEVICE inline void derive_cell(const Arrays& arrays, std::int64_t cell) {
  const std::int64_t stride = arrays.variables * arrays.width;
  const float* state = arrays.state + cell;
  std::int32_t heaviest = 0;
  float sum = 0;
  for (std::int32_t plane = 0; plane < arrays.planes; ++plane) {
    sum += state[plane * stride];
    if (state[plane * stride] > state[heaviest * stride]) heaviest = plane;
  }
  const std::int32_t label = arrays.binary ? (*state > 0.5F ? 1 : 0) : heaviest;
  arrays.labels[cell] = label;
  for (std::int32_t plane = 0; plane < arrays.planes; ++plane) {
    const std::int64_t at = cell + plane * stride;
    arrays.relaxed[at] = arrays.normalises ? arrays.state[at] / sum : arrays.state[at];
    arrays.rounded[at] = label == (arrays.binary ? 1 : plane) ? 1 : 0;
  }
}

/// The gradient of the energy and the STD term together.
PQQA_HOST_DEVICE inline float outer_gradient(const Launch& launch, std::int64_t at) {
  const Arrays& arrays = launch.arrays;
  if (launch.diversity == 0) return arrays.gradient[at];
  const std::int64_t row = at / arrays.width;
  return arrays.gradient[at] -
         launch.diversity * (arrays.relaxed[at] - arrays.means[row]) / arrays.deviations[row];
}

PQQA_HOST_DEVICE inline void update_cell(const Launch& launch, std::int64_t cell) {
  const Arrays& arrays = launch.arrays;
  const std::int64_t stride = arrays.variables * arrays.width;

  // What all of a variable's planes are measured against: through W / ΣW their weighted mean, and
  // for weights that are not normalised the best of them.
  float base = arrays.binary || arrays.normalises ? 0 : outer_gradient(launch, cell);
  float sum = arrays.normalises ? 0 : 1;
  for (std::int64_t at = cell; !arrays.binary && at < arrays.planes * stride; at += stride) {
    const float gradient = outer_gradient(launch, at);
    if (arrays.normalises) {
      base += arrays.relaxed[at] * (gradient + entropy_gradient(launch.step, arrays.relaxed[at]));
      sum += arrays.state[at];
    } else {
      base = fminf(base, gradient);
    }
  }
  for (std::int64_t plane = 0; plane < arrays.planes; ++plane) {
    const std::int64_t at = cell + plane * stride;
    const float gradient =
        outer_gradient(launch, at) - base + entropy_gradient(launch.step, arrays.relaxed[at]);
    move_value(arrays, launch.step, at, gradient / sum,
               cell_noise(arrays, launch.noise_key, cell, plane));
  }
  derive_cell(arrays, cell);
}

}  // namespace pqqa::device
