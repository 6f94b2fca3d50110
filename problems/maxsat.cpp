#include "pqqa/problems/maxsat.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "pqqa/optim/error.hpp"
#include "pqqa/problems/polish/clause_search.hpp"

namespace pqqa {
namespace {

void tidy_clause(Clause& clause, Node variables) {
  if (!clause.hard && !(clause.weight >= 0 && std::isfinite(clause.weight))) {
    throw InputError(
        fmt::format("a clause's weight must be finite and 0 or more, not {}", clause.weight));
  }
  std::vector<Node>& literals = clause.literals;
  for (const Node literal : literals) {
    if (literal != 0 && literal >= -variables && literal <= variables) continue;
    throw InputError(fmt::format("literal {} names none of the {} variables", literal, variables));
  }
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
}

bool always_holds(const Clause& clause) {
  return std::ranges::any_of(clause.literals, [&](Node literal) {
    return std::ranges::binary_search(clause.literals, -literal);
  });
}

bool is_broken(const Clause& clause, const Labels& labels) {
  return std::ranges::none_of(clause.literals,
                              [&](Node literal) { return holds(literal, labels); });
}

}  // namespace

MaxSat::MaxSat(Formula formula) : formula_(std::move(formula)) {
  for (Clause& clause : formula_.clauses) tidy_clause(clause, formula_.variables);
  std::erase_if(formula_.clauses, always_holds);
  soft_ = group(/*hard=*/false);
  hard_ = group(/*hard=*/true);
}

std::vector<MaxSat::Group> MaxSat::group(bool hard) const {
  std::map<std::size_t, std::vector<const Clause*>> by_length;
  for (const Clause& clause : formula_.clauses) {
    if (clause.hard == hard) by_length[std::bit_ceil(clause.literals.size())].push_back(&clause);
  }
  std::vector<Group> groups;
  for (const auto& [length, clauses] : by_length) {
    Group& group = groups.emplace_back();
    for (const Clause* clause : clauses) group.weights.push_back(hard ? 1 : clause->weight);
    for (std::size_t place = 0; place < length; ++place) {
      for (const Clause* clause : clauses) {
        const Node literal = place < clause->literals.size() ? clause->literals[place] : 0;
        group.rows.push_back(literal >= 0 ? literal : formula_.variables - literal);
      }
    }
  }
  return groups;
}

Score MaxSat::score(const Labels& labels) const {
  Score score;
  for (const Clause& clause : formula_.clauses) {
    if (!is_broken(clause, labels)) continue;
    score.violation += clause.hard ? 1 : 0;
    score.objective += clause.hard ? 0 : clause.weight;
  }
  // Rounded once instead of term by term, a lower cost never looks higher.
  if (const auto exact = score.objective >= 0x1p53 ? exact_cost(labels) : std::nullopt) {
    score.objective = static_cast<double>(*exact);
  }
  score.feasible = score.violation == 0;
  return score;
}

std::optional<std::uint64_t> MaxSat::exact_cost(const Labels& labels) const {
  std::uint64_t cost = 0;
  for (const Clause& clause : formula_.clauses) {
    if (clause.hard || !is_broken(clause, labels)) continue;
    if (clause.weight != std::floor(clause.weight) || clause.weight >= 0x1p64) return std::nullopt;
    const std::uint64_t weight = static_cast<std::uint64_t>(clause.weight) + clause.remainder;
    if ((cost += weight) < weight) return std::nullopt;
  }
  return cost;
}

Metrics MaxSat::metrics(const Labels& labels) const {
  const auto broken = std::ranges::count_if(
      formula_.clauses, [&](const Clause& clause) { return is_broken(clause, labels); });
  return {{"unsatisfied", broken}, {"unsatisfied_hard", score(labels).violation}};
}

void MaxSat::polish(Labels& labels, Effort& effort) const {
  clause_search(formula_, labels, effort);
}

}  // namespace pqqa
