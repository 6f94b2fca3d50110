#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

namespace pqqa {

inline constexpr std::size_t kCacheLine = 64;

/// The kernels work on whole strips of cells, so that no vector width needs a tail loop.
inline constexpr std::size_t kStrip = 64;

template <typename Item>
using Buffer = std::vector<Item, boost::alignment::aligned_allocator<Item, kCacheLine>>;

constexpr std::size_t round_up(std::size_t count, std::size_t multiple) {
  return (count + multiple - 1) / multiple * multiple;
}

/// Room for `cells` in whole strips, and for a vector that reads past them. The extra cache line
/// also keeps the planes of one array from competing for the same cache sets.
constexpr std::size_t plane_size(std::size_t cells) {
  return round_up(cells, kStrip) + kCacheLine / sizeof(float);
}

}  // namespace pqqa
