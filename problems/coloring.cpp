#include "pqqa/problems/coloring.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/problems/colors/searches.hpp"
#include "pqqa/problems/graph/greedy.hpp"
#include "pqqa/problems/graph/weights.hpp"
#include "pqqa/problems/reduce/reduced_graph.hpp"

namespace pqqa {

Coloring::Coloring(Graph graph, int colors) : graph_(std::move(graph)), colors_(colors) {
  if (colors < 1) throw OptionError("colors", fmt::format("must be 1 or more, not {}", colors));
}

Domain Coloring::domain() const { return categorical(graph_.nodes(), colors_); }

std::optional<Structure> Coloring::structure() const {
  return Structure{.pattern = graph_.adjacency()};
}

Score Coloring::score(const Labels& labels) const {
  const std::int64_t conflicts = count_conflicts(graph_, labels);
  return {static_cast<double>(conflicts), conflicts == 0};
}

Metrics Coloring::metrics(const Labels& labels) const {
  return {{"colors", colors_}, {"conflicts", count_conflicts(graph_, labels)}};
}

std::optional<double> Coloring::bound() const { return colors_ == 1 ? graph_.edges() : 0; }

std::optional<Settings> Coloring::settings(Preset preset) const {
  if (preset == Preset::paper) {
    Settings settings = Settings::paper();
    settings.rule.learning_rate = 0.1;
    settings.rule.diversity = 0.01;
    return settings;
  }
  return Settings::automatic(1, Dynamics::categorical());
}

Labels Coloring::first_solution() const {
  Labels labels = greedy_coloring(graph_, Degeneracy(graph_));
  for (auto& label : labels) label %= colors_;
  return labels;
}

void Coloring::polish(Labels& labels, Effort& effort) const {
  if (colors_ > 1) tabu_recolor(graph_, colors_, labels, effort);
}

std::optional<Reduction> Coloring::reduce(Control& /*control*/) const {
  return as_reduction<Coloring>(reduce_coloring(graph_, colors_), colors_);
}

std::vector<Specialist> Coloring::specialists(const Settings& /*settings*/) const {
  return coloring_specialists(graph_, colors_);
}

}  // namespace pqqa
