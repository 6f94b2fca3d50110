#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

/// Collects a graph whose file does not declare its nodes. Integers come first, by value, and
/// then the other names by first appearance.
class NamedGraph {
 public:
  explicit NamedGraph(Source& source);

  void add_node(std::string_view name);
  void add_edge(std::string_view from, std::string_view to, double weight);
  [[nodiscard]] std::int64_t edges() const { return std::ssize(edges_); }

  Listing finish();

 private:
  static constexpr Node kNone = -1;
  struct Slot {
    std::uint32_t hash = 0;
    Node node = kNone;
  };

  /// A name whose look-up is put off, so that the cache misses of many overlap.
  struct Pending {
    std::string name;
    std::uint32_t hash = 0;
    std::size_t edge = 0;
    Node Edge::*end = nullptr;
  };

  Node add(std::string_view name);
  void set_end(Node Edge::*end, std::string_view name);

  Node find_or_add_text(std::string_view name, std::uint32_t hash);
  void look_up_pending();
  Slot& slot_at(std::size_t probe) { return slots_[probe & (slots_.size() - 1)]; }
  void grow_slots();

  Source& source_;
  /// Until finish(), an end is a small id itself, or the complement of an index into names_.
  std::vector<Edge> edges_;
  std::vector<std::string> names_;
  /// Most files use small integers, which need no hashing.
  std::vector<bool> id_seen_;
  std::int64_t small_id_limit_;
  /// Open addressing: std::unordered_map's node per name would dominate the reading time.
  std::vector<Slot> slots_;
  std::size_t used_slots_ = 0;
  std::array<Pending, 64> pending_;
  std::size_t pending_count_ = 0;
};

}  // namespace pqqa::formats
