#include "pqqa/problems/multilevel/flow_borders.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/multilevel/balanced_cut.hpp"
#include "pqqa/problems/multilevel/borders.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

class BorderCutter {
 public:
  BorderCutter(const Level& level, Labels& labels, Effort& effort)
      : graph_(level.graph),
        capacity_(level.capacity),
        effort_(effort),
        assignment_(graph_, level.parts, capacity_, labels),
        places_(graph_.nodes(), -1) {}

  /// True if that made the border lighter.
  bool redraw(const Border& border) {
    const double share = tuning::drawn_from(tuning::kBandShares, effort_.random());
    for (const int side : {0, 1}) grow_band(border, side, share);
    const auto [network, cut] = band_network(border);
    const auto sides = balanced_cut(network, leaning_, capacity_, cut, effort_);
    for (std::size_t i = 0; i < band_.size(); ++i) {
      if (sides) assignment_.move(band_[i], border.parts[(*sides)[i]]);
      places_[band_[i]] = -1;
    }
    band_.clear();
    leaning_.clear();
    return sides && cut_weight(network, *sides) < cut;
  }

 private:
  /// Takes one part's nodes from the border inwards, up to this share of its weight.
  void grow_band(const Border& border, int side, double share) {
    const std::int32_t part = border.parts[side];
    double room = share * assignment_.load(part);
    std::size_t next = band_.size();
    // A part must keep a node, even if its nodes weigh nothing.
    const std::size_t most = next + assignment_.members(part) - 1;
    const auto admit = [&](Node node, double depth) {
      if (places_[node] >= 0 || assignment_.part_of(node) != part ||
          graph_.node_weight(node) > room || band_.size() == most)
        return;
      room -= graph_.node_weight(node);
      places_[node] = static_cast<Node>(band_.size());
      band_.push_back(node);
      leaning_.push_back((2 * side - 1) * (depth + effort_.random().uniform() / 2));
    };
    for (const Node node : border.nodes) admit(node, 0);
    for (; next < band_.size() && room > 0; ++next) {
      const double depth = std::floor(std::abs(leaning_[next])) + 1;
      for (const Node neighbor : graph_.neighbors(band_[next])) admit(neighbor, depth);
    }
  }

  /// The band, and then the rest of each part as one node; and the weight of its present cut.
  std::pair<Graph, double> band_network(const Border& border) {
    const auto size = static_cast<Node>(band_.size());
    const auto side_of = [&](Node node) {
      return assignment_.part_of(node) == border.parts[1] ? 1 : 0;
    };
    std::vector<double> weights(size + 2);
    for (const int side : {0, 1}) weights[size + side] = assignment_.load(border.parts[side]);
    std::vector<Edge> edges;
    double cut = 0;
    for (Node i = 0; i < size; ++i) {
      weights[i] = graph_.node_weight(band_[i]);
      weights[size + side_of(band_[i])] -= weights[i];
      graph_.for_each_neighbor(band_[i], [&](Node neighbor, double weight) {
        if (weight <= 0 || places_[neighbor] > i || !border.touches(assignment_.part_of(neighbor)))
          return;
        edges.push_back(
            {i, places_[neighbor] >= 0 ? places_[neighbor] : size + side_of(neighbor), weight});
        cut += side_of(neighbor) != side_of(band_[i]) ? weight : 0;
      });
      effort_.proceed(50 + 40 * graph_.degree(band_[i]));
    }
    leaning_.resize(weights.size());
    return {Graph(size + 2, edges, std::move(weights)), cut};
  }

  const Graph& graph_;
  double capacity_;
  Effort& effort_;
  Assignment assignment_;
  std::vector<Node> band_;
  std::vector<Node> places_;     // in the band, or -1
  std::vector<double> leaning_;  // hops from the border, negative in its first part
};

}  // namespace

void flow_borders(const Level& level, Labels& labels, Attempt& attempt, double work) {
  Effort effort = attempt.effort(work);
  BorderCutter cutter(level, labels, effort);
  // A part that has gained in one pass has new borders, and other room, in the next.
  std::vector<bool> has_gained(level.parts, true);
  while (std::ranges::count(has_gained, true) > 0 && effort.spend(5 * level.graph.edges())) {
    const std::vector<bool> is_due = std::exchange(has_gained, std::vector<bool>(level.parts));
    for (const Border& border : find_borders(level.graph, labels, attempt)) {
      const auto [low, high] = border.parts;
      if ((is_due[low] || is_due[high]) && effort.spend(0) && cutter.redraw(border))
        has_gained[low] = has_gained[high] = true;
    }
  }
}

}  // namespace pqqa
