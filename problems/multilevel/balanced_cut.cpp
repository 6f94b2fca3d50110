#include "pqqa/problems/multilevel/balanced_cut.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "pqqa/problems/graph/weights.hpp"

namespace pqqa {
namespace {

class FlowCutter {
 public:
  FlowCutter(const Graph& graph, const std::vector<double>& leaning, Effort& effort)
      : graph_(graph),
        offsets_(graph.adjacency()->offsets),
        targets_(graph.adjacency()->targets),
        leaning_(leaning),
        effort_(effort),
        room_(graph.arc_weights()),
        twins_(targets_.size()),
        owners_(graph.nodes(), -1),
        depths_(graph.nodes(), -1),
        next_arcs_(offsets_),
        tolerance_(1e-9 * typical_pull(graph)) {
    room_.resize(targets_.size(), 1);
    // Rows are sorted, so the arcs into a node come in the order of its own.
    for (std::size_t arc = 0; arc < targets_.size(); ++arc)
      twins_[arc] = next_arcs_[targets_[arc]]++;
    for (Side& side : sides_) side.reaches.resize(graph.nodes());
    effort_.proceed(10 * std::ssize(targets_));
  }

  std::optional<Labels> run(double capacity, double limit) {
    const double total = total_node_weight(graph_);
    own(graph_.nodes() - 1, 1);
    extend(0, 1);
    int side = 0;
    for (Node node = graph_.nodes() - 2; node >= 0; node = next_to_take(side)) {
      own(node, side);
      if (sides_[1 - side].reaches[node] != 0) {
        if (!saturate(node, side, limit + tolerance_)) break;
        shrink(1 - side);
      }
      extend(sides_[side].owned - 1, side);
      side = sides_[1].weight < sides_[0].weight ? 1 : 0;
      // The heavier side's cut is the more even one, unless that side is over half.
      for (const int whose : {1 - side, side}) {
        if (std::max(sides_[whose].weight, total - sides_[whose].weight) <= capacity)
          return cut_around(whose);
      }
      if (!effort_.spend(0)) break;
    }
    return std::nullopt;
  }

 private:
  /// What the nodes that a side owns can reach along arcs with room.
  struct Side {
    std::vector<Node> nodes;  // those that it owns first
    std::size_t owned = 0;
    std::vector<std::uint8_t> reaches;
    std::vector<Node> rim;  // just beyond; some may have been reached since
    double weight = 0;
  };

  /// The flow runs from side 0 to side 1, so side 1 searches against the arcs.
  [[nodiscard]] std::int64_t along(std::int64_t arc, int side) const {
    return side == 0 ? arc : twins_[arc];
  }
  [[nodiscard]] bool is_open(std::int64_t arc, int side) const {
    return room_[along(arc, side)] > tolerance_;
  }

  /// Gives the side this node for good, with all that it has reached.
  void own(Node node, int side) {
    Side& own = sides_[side];
    for (; own.owned < own.nodes.size(); ++own.owned) owners_[own.nodes[own.owned]] = side;
    owners_[node] = side;
    reach(node, own);
    ++own.owned;
  }

  void reach(Node node, Side& side) const {
    side.reaches[node] = 1;
    side.nodes.push_back(node);
    side.weight += graph_.node_weight(node);
  }

  void extend(std::size_t first, int side) {
    Side& own = sides_[side];
    for (std::size_t next = first; next < own.nodes.size(); ++next) {
      const Node node = own.nodes[next];
      for (auto arc = offsets_[node]; arc < offsets_[node + 1]; ++arc) {
        if (own.reaches[targets_[arc]] != 0) continue;
        if (is_open(arc, side)) {
          reach(targets_[arc], own);
        } else {
          own.rim.push_back(targets_[arc]);
        }
      }
      effort_.proceed(10 + 4 * graph_.degree(node));
    }
  }

  /// More flow has closed some of the side's arcs.
  void shrink(int side) {
    Side& own = sides_[side];
    for (; own.nodes.size() > own.owned; own.nodes.pop_back()) {
      own.reaches[own.nodes.back()] = 0;
      own.weight -= graph_.node_weight(own.nodes.back());
    }
    own.rim.clear();
    extend(0, side);
  }

  /// If it can, one that opens no new path, so that the cut stays as light. Negative if none is
  /// left.
  Node next_to_take(int side) {
    Side& own = sides_[side];
    std::erase_if(own.rim, [&](Node node) { return own.reaches[node] != 0 || owners_[node] >= 0; });
    effort_.proceed(4 * std::ssize(own.rim));
    const auto first = std::ranges::min_element(own.rim, {}, [&](Node node) {
      return std::pair(sides_[1 - side].reaches[node], leaning_[node] * (1 - 2 * side));
    });
    return first == own.rim.end() ? -1 : *first;
  }

  /// Dinic's method, between `start` and all that the other side owns. False if it gives up.
  bool saturate(Node start, int side, double limit) {
    for (bool has_found = true; has_found;) {
      lay_out(start, side);
      has_found = false;
      while (augment(start, side)) has_found = true;
      for (const Node node : layered_) depths_[node] = -1;
      if (flow_ > limit || !effort_.spend(0)) return false;
    }
    return true;
  }

  void lay_out(Node start, int side) {
    layered_.assign(1, start);
    depths_[start] = 0;
    for (std::size_t next = 0; next < layered_.size(); ++next) {
      const Node node = layered_[next];
      next_arcs_[node] = offsets_[node];
      if (owners_[node] == 1 - side) continue;
      for (auto arc = offsets_[node]; arc < offsets_[node + 1]; ++arc) {
        const Node target = targets_[arc];
        if (depths_[target] >= 0 || owners_[target] == side || !is_open(arc, side)) continue;
        depths_[target] = depths_[node] + 1;
        layered_.push_back(target);
      }
      effort_.proceed(20 + 8 * graph_.degree(node));
    }
  }

  /// Fills one path down the layers, if any is left.
  bool augment(Node start, int side) {
    path_.clear();
    for (Node node = start; owners_[node] != 1 - side;) {
      std::int64_t& arc = next_arcs_[node];
      while (arc < offsets_[node + 1] &&
             (depths_[targets_[arc]] != depths_[node] + 1 || !is_open(arc, side)))
        ++arc;
      if (arc < offsets_[node + 1]) {
        path_.push_back(arc);
        node = targets_[arc];
        continue;
      }
      if (path_.empty()) return false;
      node = targets_[twins_[path_.back()]];
      path_.pop_back();
      ++next_arcs_[node];
    }
    double amount = room_[along(path_.front(), side)];
    for (const std::int64_t arc : path_) amount = std::min(amount, room_[along(arc, side)]);
    for (const std::int64_t arc : path_) {
      room_[along(arc, side)] -= amount;
      room_[along(arc, 1 - side)] += amount;
    }
    flow_ += amount;
    effort_.proceed(15 * std::ssize(path_));
    return true;
  }

  [[nodiscard]] Labels cut_around(int side) const {
    Labels labels(graph_.nodes(), 1 - side);
    for (const Node node : sides_[side].nodes) labels[node] = side;
    return labels;
  }

  const Graph& graph_;
  const std::vector<std::int64_t>& offsets_;
  const std::vector<Node>& targets_;
  const std::vector<double>& leaning_;
  Effort& effort_;
  std::vector<double> room_;         // per arc, for more flow
  std::vector<std::int64_t> twins_;  // each arc's reverse
  std::vector<int> owners_;          // -1 while a node may still go to either side
  std::vector<Node> depths_;
  std::vector<std::int64_t> next_arcs_;
  std::vector<Node> layered_;
  std::vector<std::int64_t> path_;
  std::array<Side, 2> sides_;
  double tolerance_;
  double flow_ = 0;
};

}  // namespace

std::optional<Labels> balanced_cut(const Graph& graph, const std::vector<double>& leaning,
                                   double capacity, double limit, Effort& effort) {
  return FlowCutter(graph, leaning, effort).run(capacity, limit);
}

}  // namespace pqqa
