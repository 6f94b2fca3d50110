#include "pqqa/problems/partition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/multilevel/assignment.hpp"
#include "pqqa/problems/multilevel/balance.hpp"
#include "pqqa/problems/multilevel/cycle.hpp"
#include "pqqa/problems/multilevel/two_way.hpp"
#include "pqqa/problems/polish/local_search.hpp"
#include "pqqa/problems/tuning/settings.hpp"

namespace pqqa {
namespace {

void check(const Graph& graph, int parts, double imbalance) {
  if (parts < 1 || parts > graph.nodes()) {
    throw OptionError("parts", fmt::format("must be from 1 to the number of nodes, {}, not {}",
                                           graph.nodes(), parts));
  }
  if (!std::isfinite(imbalance) || imbalance < 0) {
    throw OptionError("imbalance",
                      fmt::format("must be a finite number, 0 or more, not {}", imbalance));
  }
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (graph.node_weight(node) >= 0) continue;
    throw InputError(fmt::format("node {} weighs {}, but parts cannot balance negative weights",
                                 node + 1, graph.node_weight(node)));
  }
}

double part_capacity(const Graph& graph, int parts, double imbalance) {
  const double share = total_node_weight(graph) / parts;
  const bool whole = std::all_of(graph.node_weights().begin(), graph.node_weights().end(),
                                 [](double weight) { return weight == std::floor(weight); });
  constexpr double kRoundingMargin = 1e-12;
  return whole ? std::floor((1 + imbalance) * std::ceil(share))
               : (1 + imbalance + kRoundingMargin) * share;
}

/// The paper names no value. This one makes a part of twice its share cost about all its edges.
double default_penalty(const Graph& graph, int parts) {
  const double mass = std::max(total_node_weight(graph), typical_node_weight(graph));
  return std::max(total_edge_weight(graph), typical_pull(graph)) * parts / mass / mass;
}

}  // namespace

Partition::Partition(Graph graph, int parts, double imbalance)
    : graph_(std::move(graph)), parts_(parts) {
  check(graph_, parts, imbalance);
  capacity_ = part_capacity(graph_, parts, imbalance);
  penalty_ = default_penalty(graph_, parts);
}

/// Σ_k (load_k - total / K)² is twice the sum over pairs in one part, plus this, on one-hot rows.
double Partition::balance_constant() const {
  double squares = 0;
  for (Node node = 0; node < graph_.nodes(); ++node)
    squares += std::pow(graph_.node_weight(node), 2);
  return squares - std::pow(total_node_weight(graph_), 2) / parts_;
}

Domain Partition::domain() const { return categorical(graph_.nodes(), parts_); }

std::optional<Structure> Partition::structure() const {
  return Structure{.pattern = graph_.adjacency(),
                   .weights = graph_.arc_weights(),
                   .coupling = -1,
                   .constant = total_edge_weight(graph_) + penalty_ * balance_constant(),
                   .crowding = 2 * penalty_,
                   .masses = graph_.node_weights()};
}

Score Partition::score(const Labels& labels) const {
  const std::vector<double> loads = part_loads(graph_, parts_, labels);
  return {cut_weight(graph_, labels),
          std::ranges::max(loads) <= capacity_ && std::ranges::min(part_sizes(parts_, labels)) > 0};
}

Metrics Partition::metrics(const Labels& labels) const {
  const auto ratio = [](double part, double whole) { return whole != 0 ? part / whole : 0; };
  const std::vector<double> loads = part_loads(graph_, parts_, labels);
  const double largest = *std::max_element(loads.begin(), loads.end());
  const double total = total_node_weight(graph_);
  double balanceness = 1;
  for (const double load : loads) balanceness -= std::pow(ratio(load - total / parts_, total), 2);
  return {{"parts", parts_},
          {"largest_part", largest},
          {"part_limit", capacity_},
          {"imbalance", ratio(largest * parts_ - total, total)},
          {"cut_ratio", ratio(cut_weight(graph_, labels), total_edge_weight(graph_))},
          {"balanceness", balanceness}};
}

std::optional<double> Partition::bound() const {
  if (parts_ == 1) return 0;
  if (parts_ == graph_.nodes() || (graph_.node_weights().empty() && capacity_ < 2)) {
    return total_edge_weight(graph_);
  }
  double negative = 0;
  graph_.for_each_edge([&](Node, Node, double weight) { negative += std::min(weight, 0.0); });
  return negative;
}

std::optional<Settings> Partition::settings(Preset preset) const {
  const double pull = typical_pull(graph_);
  Settings settings = preset == Preset::paper ? Settings::paper() : two_way_settings(pull);
  if (preset == Preset::paper) settings.rule.learning_rate = 0.1;
  settings.rule.scale = pull;
  settings.penalty = default_penalty(graph_, parts_);
  return settings;
}

std::unique_ptr<Problem> Partition::with_penalty(double penalty) const {
  auto copy = std::make_unique<Partition>(*this);
  copy->penalty_ = penalty;
  return copy;
}

Labels Partition::first_solution() const { return slice_breadth_first(graph_, parts_); }

void Partition::repair(Labels& labels) const {
  if (!rebalance(graph_, parts_, capacity_, labels)) repack(graph_, parts_, capacity_, labels);
}

void Partition::polish(Labels& labels, Effort& effort) const {
  refine_partition(graph_, parts_, capacity_, labels, effort);
}

bool Partition::decomposes(const Options& options) const {
  return options.preset == Preset::automatic;
}

Proposal Partition::propose(Attempt& attempt) const {
  // The levels set their own balance terms; a penalty given by the user stiffens them in
  // proportion.
  const double stiffness = penalty_ / default_penalty(graph_, parts_);
  Proposal proposal = multilevel_cycle({graph_, parts_, capacity_, stiffness}, attempt);
  // Once is enough, and later rounds have more than one solution to show.
  if (graph_.nodes() <= tuning::kLargestBranched && attempt.elites().size() == 1 &&
      !proposal.polished.empty()) {
    attempt.polish([&](Effort& /*unmetered*/) {
      Effort effort = attempt.effort(tuning::kBranchingWork);
      branch_partition(graph_, parts_, capacity_, proposal.polished, effort);
    });
  }
  return proposal;
}

std::vector<Specialist> Partition::specialists(const Settings& /*settings*/) const {
  // The annealing among all parts has no term for the balance that a user's penalty could set.
  if (penalty_ != default_penalty(graph_, parts_) || graph_.nodes() <= tuning::kLargestBranched)
    return {};
  return partition_specialists({graph_, parts_, capacity_});
}

}  // namespace pqqa
