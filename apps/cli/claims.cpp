#include "pqqa/apps/cli/claims.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pqqa/apps/cli/text.hpp"
#include "pqqa/problems/formats/solutions/permutation_file.hpp"

namespace pqqa::cli {
namespace {

bool is_same_objective(double found, double stated) {
  return std::abs(found - stated) <= 1e-9 * std::abs(stated);
}

/// `remark` returns nothing where all is well.
void add_review(Task& task, std::function<std::string(const Score&)> remark) {
  task.review = [earlier = std::move(task.review), remark = std::move(remark)](const Labels& labels,
                                                                               const Score& score) {
    std::vector<std::string> warnings =
        earlier ? earlier(labels, score) : std::vector<std::string>();
    if (std::string warning = remark(score); !warning.empty())
      warnings.push_back(std::move(warning));
    return warnings;
  };
}

/// Returns a warning unless the permutation has the objective that its file states.
std::string reconcile(GivenPermutation& given, const Problem& problem, bool may_be_inverse) {
  Labels inverse(given.labels.size(), -1);
  for (Node at = 0; at < std::ssize(inverse); ++at) {
    if (given.labels[at] < std::ssize(inverse)) inverse[given.labels[at]] = at;
  }
  if (!given.stated_objective || std::ranges::count(inverse, -1) > 0) return "";
  const double stated = *given.stated_objective;
  const double found = problem.score(given.labels).objective;
  if (is_same_objective(found, stated)) return "";
  if (may_be_inverse && is_same_objective(problem.score(inverse).objective, stated)) {
    given.labels = inverse;
    return "took the inverse of the given permutation, which has the cost that its file states";
  }
  return fmt::format("the given solution's file states {}, but it scores {}", format_number(stated),
                     format_number(found));
}

}  // namespace

void watch_optimum(Task& task, double stated_optimum) {
  add_review(task, [stated_optimum, maximizes = task.problem->maximizes()](const Score& score) {
    const bool beats = score.feasible && (score.objective > stated_optimum) == maximizes &&
                       !is_same_objective(score.objective, stated_optimum);
    return beats ? fmt::format(
                       "{} beats the file's stated optimum of {}: that is wrong, or the "
                       "file has another layout",
                       format_number(score.objective), format_number(stated_optimum))
                 : "";
  });
}

void accept_permutations(Task& task, bool may_be_inverse) {
  const auto warning = std::make_shared<std::string>();
  task.read_solution = [warning, may_be_inverse,
                        &problem = *task.problem](const std::string& path) {
    GivenPermutation given = read_permutation(open_input(path), problem.domain().variables());
    *warning = reconcile(given, problem, may_be_inverse);
    return given.labels;
  };
  add_review(task, [warning](const Score& /*score*/) { return *warning; });
}

}  // namespace pqqa::cli
