#include <algorithm>
#include <cmath>

#include "pqqa/core/quadratic.hpp"
#include "pqqa/core/specialists/recombine.hpp"
#include "pqqa/core/tuning/specialists.hpp"

namespace pqqa {
namespace {

/// The mean number of a variable's couplings, where one that is weak beside the others hardly
/// counts.
double effective_degree(const Structure& structure) {
  const Adjacency& pattern = *structure.pattern;
  double total = 0;
  for (Node node = 0; node < pattern.nodes(); ++node) {
    double sum = 0;
    double squares = 0;
    for (auto arc = pattern.offsets[node]; arc < pattern.offsets[node + 1]; ++arc) {
      sum += std::abs(structure.coupling_at(arc));
      squares += std::pow(structure.coupling_at(arc), 2);
    }
    total += squares > 0 ? sum * sum / squares : 0;
  }
  return total / pattern.nodes();
}

/// After Houdayer and Martin's genetic renormalisation. It ends when all members are as good.
Labels breed(const Quadratic& problem, const Structure& structure, const Settings& settings,
             Attempt& attempt, double work) {
  Effort effort = attempt.effort(work * tuning::kBreedingShare);
  const double steps = tuning::kFoundingShare * static_cast<double>(attempt.steps());
  const auto size = static_cast<std::size_t>(
      std::clamp(std::sqrt(steps / tuning::kStepsPerMemberSquared), 4.0, tuning::kMostMembers));
  std::vector<Labels> members;
  std::vector<double> energies;
  while (members.size() < size && (members.empty() || !attempt.stopped())) {
    members.push_back(attempt.anneal(
        problem, settings, 1 + static_cast<std::int64_t>(steps) / static_cast<std::int64_t>(size)));
    energies.push_back(problem.score(members.back()).objective);
  }
  const auto cross = [&](Labels& labels, std::size_t first, std::size_t choices) {
    std::vector<const Labels*> others;
    for (int left = tuning::kFewestMates + effort.random().below(3); left > 0; --left)
      others.push_back(&members[(first + effort.random().below(choices)) % members.size()]);
    recombine(structure, labels, others, effort);
    if (effort.random().uniform() < tuning::kLoneRecombinations)
      recombine(structure, labels, {}, effort);
  };
  const auto have_converged = [&] {
    const auto [lowest, highest] = std::ranges::minmax(energies);
    return highest - lowest <= 1e-12 * std::abs(lowest);
  };
  std::size_t turn = 0;
  for (; !have_converged() && effort.spend(structure.pattern->arcs()); ++turn) {
    Labels& member = members[turn % members.size()];
    cross(member, turn + 1, members.size() - 1);
    energies[turn % members.size()] = problem.score(member).objective;
  }

  Labels best = members[std::ranges::min_element(energies) - energies.begin()];
  members.front() = *attempt.elites().front();
  for (std::size_t mates = 0; mates < 3 && !attempt.stopped(); ++mates) {
    std::vector<const Labels*> others{&members.front()};
    while (others.size() <= mates)
      others.push_back(&members[effort.random().below(members.size())]);
    recombine(structure, best, others, effort);
  }
  return best;
}

}  // namespace

std::vector<Specialist> flip_specialists(Structure structure, const Settings& settings) {
  if (structure.crowding != 0 || structure.pattern->arcs() == 0 ||
      effective_degree(structure) > tuning::kHighestBredDegree)
    return {};
  const auto problem = std::make_shared<const Quadratic>(binary(structure.variables()), structure);
  const auto search = [=, own = std::move(structure)](Attempt& attempt, double work) {
    return Proposal{.polished = breed(*problem, own, settings, attempt, work)};
  };
  return {{search, tuning::kLongRound, /*builds_on_best=*/true}};
}

}  // namespace pqqa
