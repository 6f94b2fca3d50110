#include "pqqa/problems/formats/graphs/named_graph.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "pqqa/optim/support/memory.hpp"

namespace pqqa::formats {
namespace {

/// Names such as 007 are codes, and stay text.
std::optional<std::int64_t> to_id(std::string_view name) {
  const std::string_view digits = name.substr(name.starts_with('-') ? 1 : 0);
  if (digits.empty() || !is_digit(digits[0])) return std::nullopt;
  if (digits.size() > 1 && digits[0] == '0' && is_digit(digits[1])) return std::nullopt;
  return to_whole_number(name);
}

/// What is left of a name after the differences that typing and spreadsheets make.
std::string folded(std::string_view name) {
  while (name.size() > 1 && name[0] == '0') name.remove_prefix(1);
  if (name.ends_with('.')) name.remove_suffix(1);
  std::string plain(name);
  // East Asian keyboards have a full-width form, U+FF01 to U+FF5E, of each ASCII character.
  for (std::size_t at = 0;
       (at = plain.find('\xef', at)) != std::string::npos && at + 2 < plain.size(); ++at) {
    const int offset = (plain[at + 1] & 0x3f) * 64 + (plain[at + 2] & 0x3f) - 0xf00;
    if (offset >= 0x01 && offset <= 0x5e) plain.replace(at, 3, 1, static_cast<char>(' ' + offset));
  }
  return lower_case(plain);
}

/// In UTF-8 a lead byte stands for a block of 64 characters.
bool any_has_lead_byte(const std::vector<std::string>& names, std::string_view leads) {
  return std::ranges::any_of(names, [&](const std::string& name) {
    return name.find_first_of(leads) != std::string::npos;
  });
}

void warn_of_near_misses(const std::vector<std::string>& names, std::size_t integers,
                         Source& source) {
  constexpr std::string_view kCombiningAccents = "\xcc";
  constexpr std::string_view kAccentedLetters = "\xc3\xc4\xc5";
  if (any_has_lead_byte(names, kCombiningAccents) && any_has_lead_byte(names, kAccentedLetters)) {
    source.warn("the names mix composed and decomposed accents, so two nodes may look the same");
  }
  std::vector<std::pair<std::size_t, Node>> hashes;
  hashes.reserve(names.size());
  for (const std::string& name : names) {
    hashes.emplace_back(std::hash<std::string>()(folded(name)), static_cast<Node>(hashes.size()));
  }
  std::ranges::sort(hashes);
  const auto alike = std::ranges::adjacent_find(
      hashes, [](const auto& left, const auto& right) { return left.first == right.first; });
  if (alike != hashes.end()) {
    source.warn(
        "names that differ only in case, width, leading zeros or a final period, such as {} and "
        "{}, are "
        "different nodes",
        excerpt(names[alike[0].second]), excerpt(names[alike[1].second]));
  } else if (2 * integers > names.size()) {
    const auto odd =
        std::ranges::find_if(names, [](const auto& name) { return !to_integer(name); });
    if (odd != names.end()) {
      source.warn("most nodes are numbers, but {} is read as a node too", excerpt(*odd));
    }
  }
}

}  // namespace

NamedGraph::NamedGraph(Source& source)
    : source_(source),
      small_id_limit_(std::min<std::int64_t>(std::ssize(source.lines.rest()) / 8 + 1024, 1 << 29)),
      slots_(64) {}

void NamedGraph::add_node(std::string_view name) {
  add_edge(name, name, 1);
  look_up_pending();
  edges_.pop_back();
}

void NamedGraph::add_edge(std::string_view from, std::string_view to, double weight) {
  if (edges_.size() == edges_.capacity()) {
    source_.require_room(static_cast<double>(names_.size()), static_cast<double>(edges_.size()));
  }
  edges_.push_back({kNone, kNone, weight});
  set_end(&Edge::from, from);
  set_end(&Edge::to, to);
}

void NamedGraph::set_end(Node Edge::*end, std::string_view name) {
  const auto set_if_small = [&](std::int64_t id) {
    if (id < 0 || id >= small_id_limit_) return false;
    if (id >= std::ssize(id_seen_)) id_seen_.resize(2 * id + 1);
    id_seen_[id] = true;
    edges_.back().*end = static_cast<Node>(id);
    return true;
  };
  if (!name.starts_with('0') && set_if_small(to_short_count(name))) return;
  const auto id = to_id(name);
  if (id && set_if_small(*id)) return;
  if (name.find('\n') != std::string_view::npos) {
    source_.lines.fail("the name {} spans lines; is a quote missing?", excerpt(name));
  }
  Pending& pending = pending_[pending_count_++];
  pending.name = name;
  if (id && !to_integer(name)) pending.name = std::to_string(*id);
  pending.hash = static_cast<std::uint32_t>(std::hash<std::string>()(pending.name));
  pending.edge = edges_.size() - 1;
  pending.end = end;

  if (pending_count_ == pending_.size()) look_up_pending();
}

void NamedGraph::look_up_pending() {
  const std::span<const Pending> batch(pending_.data(), std::exchange(pending_count_, 0));
  for (const Pending& pending : batch) __builtin_prefetch(&slot_at(pending.hash));
  for (const Pending& pending : batch) {
    const Node likely = slot_at(pending.hash).node;
    if (likely == kNone) continue;
    // A string may straddle two cache lines.
    __builtin_prefetch(&names_[likely]);
    __builtin_prefetch(reinterpret_cast<const char*>(&names_[likely] + 1) - 1);
  }
  for (const Pending& pending : batch) {
    edges_[pending.edge].*pending.end = ~find_or_add_text(pending.name, pending.hash);
  }
}

Node NamedGraph::find_or_add_text(std::string_view name, std::uint32_t hash) {
  if (3 * used_slots_ >= slots_.size()) grow_slots();
  for (std::size_t probe = hash;; ++probe) {
    Slot& slot = slot_at(probe);
    if (slot.node == kNone) {
      ++used_slots_;
      slot = {hash, add(name)};
      return slot.node;
    }
    if (slot.hash == hash && names_[slot.node] == name) return slot.node;
  }
}

Node NamedGraph::add(std::string_view name) {
  if (names_.size() == names_.capacity()) {
    const auto count = static_cast<double>(names_.size());
    source_.require_room(2 * count, 0);
    require_memory(4 * count * sizeof(std::string),
                   fmt::format("{}: naming the nodes", source_.lines.name()));
  }
  names_.emplace_back(name);
  return static_cast<Node>(names_.size() - 1);
}

void NamedGraph::grow_slots() {
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
    if (slot.node == kNone) continue;
    std::size_t probe = slot.hash;
    while (slot_at(probe).node != kNone) ++probe;
    slot_at(probe) = slot;
  }
}

Listing NamedGraph::finish() {
  look_up_pending();
  const auto count = static_cast<double>(names_.size() + std::ranges::count(id_seen_, true));
  source_.require_room(2 * count, 0);
  std::vector<std::pair<std::int64_t, Node>> order;
  std::vector<Node> texts;
  for (Node id = 0; id < std::ssize(id_seen_); ++id) {
    if (id_seen_[id]) order.emplace_back(id, id);
  }
  for (Node index = 0; index < std::ssize(names_); ++index) {
    if (const auto id = to_id(names_[index])) {
      order.emplace_back(*id, ~index);
    } else {
      texts.push_back(~index);
    }
  }
  std::ranges::sort(order);
  const auto integers = std::ssize(order);
  const bool from_one =
      texts.empty() && (order.empty() || (order[0].first == 1 && order.back().first == integers));
  for (const Node end : texts) order.emplace_back(0, end);

  Listing listing;
  const auto offset = std::ssize(names_);
  std::vector<Node> node_of(offset + id_seen_.size());
  for (const auto& [id, end] : order) {
    node_of[offset + end] = listing.nodes++;
    if (!from_one) listing.names.push_back(end >= 0 ? std::to_string(id) : std::move(names_[~end]));
  }
  listing.edges = std::move(edges_);
  for (Edge& edge : listing.edges) {
    edge.from = node_of[offset + edge.from];
    edge.to = node_of[offset + edge.to];
  }
  if (!texts.empty()) warn_of_near_misses(listing.names, integers, source_);
  return listing;
}

}  // namespace pqqa::formats
