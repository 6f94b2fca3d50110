#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <span>

#include "pqqa/optim/support/parallel.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

/// The listings of one pair of nodes, in the file's order.
using Repeats = std::span<const Edge>;

constexpr auto pair_of = [](const Edge& edge) -> std::pair<Node, Node> {
  const Node lower = edge.from < edge.to ? edge.from : edge.to;
  return {lower, edge.from ^ edge.to ^ lower};  // No branch, as directions are often random.
};
constexpr auto has_weight = [](const Edge& edge) { return edge.weight != 1; };

std::string name_of(Node node, const Listing& listing) {
  return listing.names.empty() ? std::to_string(node + 1) : excerpt(listing.names[node]);
}

constexpr int kDigitBits = 10;
constexpr std::size_t kDigits = 1 << kDigitBits;

/// One stable pass of a radix sort.
template <typename Digit>
void distribute(std::span<const Edge> edges, std::span<Edge> sorted, Digit digit) {
  std::array<std::size_t, kDigits + 1> next{};
  for (const Edge& edge : edges) ++next[digit(edge) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Edge& edge : edges) sorted[next[digit(edge)]++] = edge;
}

/// A stable radix sort. The first pass makes blocks of nodes, whose edges then fit in the cache.
void sort_by_pair(std::vector<Edge>& edges, Node nodes, int threads) {
  if (std::ranges::is_sorted(edges, {}, pair_of)) return;
  const auto id_bits = static_cast<int>(std::bit_width(static_cast<unsigned>(nodes)));
  const int bits_within_block = std::max(id_bits - kDigitBits, 0);
  const auto block_of = [&](const Edge& edge) { return pair_of(edge).first >> bits_within_block; };
  std::vector<Edge> scratch(edges.size());
  distribute(edges, scratch, block_of);
  edges.swap(scratch);

  std::array<std::ptrdiff_t, kDigits + 1> starts{};
  for (Node block = 0; block < std::ssize(starts); ++block) {
    starts[block] = std::ranges::lower_bound(edges, block, {}, block_of) - edges.begin();
  }
  // A pair is filed under its lower node, so blocks are dealt out in turn to even the work.
  constexpr std::size_t kEdgesPerThread = 100'000;
  const auto parts =
      static_cast<int>(std::clamp<std::size_t>(edges.size() / kEdgesPerThread, 1, threads));
  parallel_for(kDigits, parts, [&](std::int64_t turn, int /*worker*/) {
    constexpr std::int64_t kOddStride = 397;
    const std::size_t index = turn * kOddStride % kDigits;
    std::span<Edge> block(edges.data() + starts[index], edges.data() + starts[index + 1]);
    std::span<Edge> spare(scratch.data() + starts[index], block.size());
    const Edge* home = block.data();
    for (int shift = 0; shift < id_bits + bits_within_block; shift += kDigitBits) {
      distribute(block, spare, [&](const Edge& edge) {
        const auto [lower, upper] = pair_of(edge);
        return ((static_cast<std::uint64_t>(lower) << id_bits | upper) >> shift) % kDigits;
      });
      std::swap(block, spare);
    }
    if (block.data() != home) std::ranges::copy(block, spare.begin());
  });
}

template <typename Visit>
void for_each_pair(const std::vector<Edge>& edges, Visit visit) {
  for (auto first = edges.begin(), last = first; first != edges.end(); first = last) {
    while (last != edges.end() && pair_of(*last) == pair_of(*first)) ++last;
    visit(Repeats(first, last));
  }
}

/// A pair's listings, split by direction.
struct Directions {
  explicit Directions(Repeats repeats) {
    for (const Edge& edge : repeats) {
      const bool forward = edge.from < edge.to;
      (forward ? forward_weight : backward_weight) += edge.weight;
      ++(forward ? forward_count : backward_count);
    }
  }

  [[nodiscard]] bool both() const { return forward_count > 0 && backward_count > 0; }
  [[nodiscard]] bool repeated() const { return forward_count > 1 || backward_count > 1; }
  [[nodiscard]] bool disagree() const { return both() && forward_weight != backward_weight; }

  double forward_weight = 0;
  double backward_weight = 0;
  std::int64_t forward_count = 0;
  std::int64_t backward_count = 0;
};

/// Resolves "auto" for the whole file, so that arcs whose weights agree by chance are treated
/// like the rest.
std::string_view choose_rule(const Listing& listing, Source& source) {
  const bool weighted = std::ranges::any_of(listing.edges, has_weight);
  const Edge* repeated = nullptr;
  const Edge* directed = nullptr;
  for_each_pair(listing.edges, [&](Repeats repeats) {
    if (repeats.size() == 1) return;
    const Directions directions(repeats);
    if (repeated == nullptr && directions.repeated()) repeated = repeats.data();
    if (directed == nullptr && weighted && directions.disagree()) directed = repeats.data();
  });
  const Edge* example = directed != nullptr ? directed : repeated;
  if (example == nullptr) return "first";
  const std::string pair =
      fmt::format("{} and {}", name_of(example->from, listing), name_of(example->to, listing));
  const std::string_view advice =
      source.options.uses_edge_weights ? "; --repeated-edges picks another rule" : "";
  if (!weighted) {
    source.warn("pairs listed repeatedly, such as {}, count once{}", pair, advice);
    return "first";
  }
  source.warn("added up the weights of pairs {}, such as {}{}",
              directed != nullptr ? "listed in both directions" : "listed repeatedly", pair,
              advice);
  return directed != nullptr ? "sum" : "sum of one direction";
}

double merged_weight(Repeats repeats, std::string_view rule) {
  if (repeats.size() == 1 || rule == "first") return repeats.front().weight;
  if (rule == "last") return repeats.back().weight;
  if (rule == "min") return std::ranges::min(repeats, {}, &Edge::weight).weight;
  if (rule == "max") return std::ranges::max(repeats, {}, &Edge::weight).weight;
  const Directions directions(repeats);
  if (rule != "sum" && directions.both()) return directions.forward_weight;
  return directions.forward_weight + directions.backward_weight;
}

void drop_self_loops(Listing& listing, Source& source) {
  const auto is_loop = [](const Edge& edge) { return edge.from == edge.to; };
  const auto first = std::ranges::find_if(listing.edges, is_loop);
  if (first == listing.edges.end()) return;
  const std::string name = name_of(first->from, listing);
  const std::size_t loops = std::erase_if(listing.edges, is_loop);
  source.warn("dropped {} self loop{} at node {}", loops, loops == 1 ? "," : "s, the first", name);
}

void drop_unused_weights(Listing& listing, Source& source) {
  if (source.options.uses_edge_weights) {
    source.edge_weights.require_unambiguous(source.lines);
  } else if (std::ranges::any_of(listing.edges, has_weight)) {
    source.warn("ignored the edge weights: this problem counts every listed edge alike");
    for (Edge& edge : listing.edges) edge.weight = 1;
  }
  if (source.options.uses_node_weights) {
    source.node_weights.require_unambiguous(source.lines);
  } else if (std::ranges::any_of(listing.node_weights, [](double w) { return w != 1; })) {
    source.warn("ignored the node weights: this problem has no use for them");
    listing.node_weights.clear();
  }
}

}  // namespace

Graph simplify(Listing& listing, Source& source) {
  std::vector<Edge>& edges = listing.edges;
  source.require_room(listing.nodes, static_cast<double>(edges.size()));
  drop_self_loops(listing, source);
  drop_unused_weights(listing, source);
  sort_by_pair(edges, listing.nodes, source.options.threads);
  std::string_view rule = source.options.repeated_edges;
  if (rule == "auto" || !source.options.uses_edge_weights) rule = choose_rule(listing, source);

  std::size_t kept = 0;
  for_each_pair(edges, [&](Repeats repeats) {
    const Edge merged{repeats[0].from, repeats[0].to, merged_weight(repeats, rule)};
    if (!std::isfinite(merged.weight)) {
      source.lines.fail("the weights between {} and {} add up to infinity",
                        name_of(merged.from, listing), name_of(merged.to, listing));
    }
    edges[kept++] = merged;
  });
  edges.resize(kept);
  return {listing.nodes, edges, std::move(listing.node_weights), source.options.threads};
}

}  // namespace pqqa::formats
