#pragma once

#include <cstddef>
#include <cstdint>

// Kernels on the memory of contiguous tensors, which has no padding or alignment.

namespace pqqa {

/// Returns Σ (K p - 1)^power, and writes `factor` times its derivative to `slope`.
double sum_even_powers(const float* p, std::size_t count, int categories, int power, float factor,
                       float* slope);

inline constexpr std::size_t kMostDeviationColumns = 256;

/// Returns the sum of `columns` standard deviations, each over `rows` values that lie `stride`
/// apart, and writes `rows` times its derivative to `slope`.
double sum_deviations(const float* p, std::size_t rows, std::size_t columns, std::size_t stride,
                      float* slope);

/// p = W / ΣW in each of `rows` rows of `width` weights.
void divide_by_sums(const float* weights, std::size_t rows, std::size_t width, float* p);

/// Through that division, the gradient g becomes (g - Σ p g) / ΣW.
void pull_through_sums(const float* weights, std::size_t rows, std::size_t width, const float* g,
                       float* inner);

struct AdamStep {
  float retention;
  float beta1;
  float beta2;
  float step_size;             // with the first moment's bias correction
  float second_moment_factor;  // the second's; 0 holds that moment at 1
  float epsilon;
  float noise;
  float lower;
  float upper;
  std::uint64_t noise_key;
};

/// NoisyAdamW's step on items [first, last), where `first` begins a strip.
void adam_step(const AdamStep& step, std::size_t first, std::size_t last, const float* gradient,
               float* state, float* first_moment, float* second_moment);

}  // namespace pqqa
