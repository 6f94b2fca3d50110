#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "pqqa/optim/adjacency.hpp"

namespace pqqa {

using Bits = std::vector<std::uint64_t>;

inline void flip_bit(std::span<std::uint64_t> bits, Node node) {
  bits[node / 64] ^= std::uint64_t{1} << (node % 64);
}

inline bool has_bit(std::span<const std::uint64_t> bits, Node node) {
  return ((bits[node / 64] >> (node % 64)) & 1) != 0;
}

/// Calls visit(node) for each bit of the word, which is number `index` of its set.
template <typename Visit>
void for_each_bit(std::uint64_t word, std::size_t index, const Visit& visit) {
  for (; word != 0; word &= word - 1) visit(static_cast<Node>(64 * index) + std::countr_zero(word));
}

/// A graph's rows as sets of bits.
class BitMatrix {
 public:
  explicit BitMatrix(const Adjacency& pattern)
      : words_((pattern.nodes() + 63) / 64), bits_(words_ * pattern.nodes()) {
    for (Node node = 0; node < pattern.nodes(); ++node) {
      for (const Node neighbor : pattern.row(node))
        flip_bit({&bits_[node * words_], words_}, neighbor);
    }
  }

  [[nodiscard]] std::size_t words() const { return words_; }
  [[nodiscard]] std::span<const std::uint64_t> row(Node node) const {
    return {&bits_[node * words_], words_};
  }

 private:
  std::size_t words_;
  Bits bits_;
};

}  // namespace pqqa
