#include "pqqa/core/formula/exact_labels.hpp"

#include <bit>
#include <cmath>

namespace pqqa::compiled {
namespace {

constexpr int kPieces = 3;
constexpr int kPieceBits = 22;
constexpr int kPieceValues = 1 << kPieceBits;

Domain without_empty(std::vector<Block> blocks) {
  std::erase_if(blocks, [](const Block& block) { return block.variables == 0; });
  return blocks.empty() ? binary(0) : Domain(std::move(blocks));
}

}  // namespace

Domain exact_domain(Node bits, Node numbers) {
  return without_empty({{.variables = bits, .name = "bits"},
                        {Block::Kind::integer,
                         kPieces * numbers,
                         kPieceValues,
                         0,
                         kPieceValues - 1,
                         {},
                         {},
                         "pieces"}});
}

Labels exact_labels(std::span<const double> values, std::size_t bits) {
  Labels labels;
  for (const double value : values.first(bits)) labels.push_back(value > 0.5 ? 1 : 0);
  for (const double value : values.subspan(bits)) {
    const auto pattern = std::bit_cast<std::uint64_t>(value + 0.0);
    for (int piece = 0; piece < kPieces; ++piece)
      labels.push_back(static_cast<std::int32_t>((pattern >> (piece * kPieceBits)) % kPieceValues));
  }
  return labels;
}

std::vector<double> exact_values(const Labels& labels, std::size_t bits) {
  std::vector<double> values(labels.begin(), labels.begin() + static_cast<std::int64_t>(bits));
  for (std::size_t first = bits; first < labels.size(); first += kPieces) {
    std::uint64_t pattern = 0;
    for (int piece = 0; piece < kPieces; ++piece)
      pattern |= static_cast<std::uint64_t>(labels[first + piece]) << (piece * kPieceBits);
    const auto value = std::bit_cast<double>(pattern);
    values.push_back(std::isfinite(value) ? value : 0);
  }
  return values;
}

Formula exact_inputs(std::span<const Interval> ranges, std::size_t bits, std::size_t reals) {
  Formula formula(
      without_empty({{Block::Kind::binary, static_cast<Node>(bits)},
                     {Block::Kind::integer, static_cast<Node>(ranges.size() - bits - reals)},
                     {Block::Kind::real, static_cast<Node>(reals)}}));
  formula.exact_bits = bits;
  for (std::size_t place = 0; place < ranges.size(); ++place) {
    formula.inputs[place + 1].low = ranges[place].low;
    formula.inputs[place + 1].high = ranges[place].high;
  }
  return formula;
}

}  // namespace pqqa::compiled
