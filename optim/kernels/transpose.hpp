#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

#include <algorithm>
#include <cstddef>

namespace pqqa {

/// One array seen as a matrix with arbitrary steps between its rows and between its columns.
template <typename Value>
struct Strided {
  Value* data;
  std::size_t row_step;
  std::size_t column_step;
};

/// Copies whole groups of four rows from contiguous columns to contiguous rows, and returns how
/// many rows that was.
inline std::size_t transpose_fours([[maybe_unused]] Strided<const float> from,
                                   [[maybe_unused]] Strided<float> to, std::size_t rows,
                                   std::size_t columns) {
  std::size_t top = 0;
#if defined(__SSE2__)
  for (; top + 4 <= rows && columns >= 4; top += 4) {
    for (std::size_t next = 0; next < columns; next += 4) {
      const std::size_t left = std::min(next, columns - 4);  // the last square may overlap
      const float* source = from.data + top + left * from.column_step;
      float* target = to.data + top * to.row_step + left;
      __m128 a = _mm_loadu_ps(source);
      __m128 b = _mm_loadu_ps(source + from.column_step);
      __m128 c = _mm_loadu_ps(source + 2 * from.column_step);
      __m128 d = _mm_loadu_ps(source + 3 * from.column_step);
      _MM_TRANSPOSE4_PS(a, b, c, d);
      _mm_storeu_ps(target, a);
      _mm_storeu_ps(target + to.row_step, b);
      _mm_storeu_ps(target + 2 * to.row_step, c);
      _mm_storeu_ps(target + 3 * to.row_step, d);
    }
  }
#endif
  return top;
}

/// Copies a matrix between layouts, tile by tile so that both sides use whole cache lines. It is
/// several times faster than LibTorch's strided copy.
inline void copy_matrix(Strided<const float> from, Strided<float> to, std::size_t rows,
                        std::size_t columns) {
  if (from.column_step == 1 && to.row_step == 1 && to.column_step != 1) {
    return copy_matrix({from.data, 1, from.row_step}, {to.data, to.column_step, 1}, columns, rows);
  }
  if (from.row_step == 1 && to.column_step == 1) {
    const std::size_t done = transpose_fours(from, to, rows, columns);
    from.data += done;
    to.data += done * to.row_step;
    rows -= done;
  }
  constexpr std::size_t kTile = 16;
  for (std::size_t top = 0; top < rows; top += kTile) {
    const std::size_t height = std::min(kTile, rows - top);
    for (std::size_t column = 0; column < columns; ++column) {
      const float* source = from.data + top * from.row_step + column * from.column_step;
      float* target = to.data + top * to.row_step + column * to.column_step;
#pragma GCC unroll 4
      for (std::size_t row = 0; row < height; ++row) {
        target[row * to.row_step] = source[row * from.row_step];
      }
    }
  }
}

}  // namespace pqqa
