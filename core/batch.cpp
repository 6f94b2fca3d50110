#include "pqqa/core/batch.hpp"

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/negated.hpp"
#include "pqqa/core/autograd/stack.hpp"
#include "pqqa/core/autograd/union.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/search.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

void require_batch_options(const Options& options) {
  options.validate();
  const char* reason = "is about one instance, and has no use in a batch";
  if (options.target) throw OptionError("target", reason);
  if (options.solutions > 1) throw OptionError("solutions", reason);
}

/// The time that preparing a batch takes counts against its limit.
Options started(Options options) {
  if (!options.clock_start) options.clock_start = std::chrono::steady_clock::now();
  return options;
}

Result part_result(Summary summary, const Domain& domain, Labels labels, const Score& score,
                   double energy) {
  summary.solutions = {{labels, score}};
  summary.labels = std::move(labels);
  summary.energy = energy;
  summary.objective = summary.objective_before_polish = score.objective;
  summary.feasible = score.feasible;
  return {std::move(summary), domain};
}

/// A summary without its labels, which would otherwise be copied for every instance.
Labels take_labels(Summary& summary) {
  summary.solutions.clear();
  summary.options.initial.clear();
  return std::exchange(summary.labels, {});
}

}  // namespace

std::vector<Result> solve_batch(std::int64_t instances, const Domain& domain, const Energy& energy,
                                const Options& options) {
  require_batch_options(options);
  const Options timed = started(options);
  const TensorScope scope(options);
  const Stack stack(instances, domain, energy, options.preset);
  Summary summary = search(stack, timed);
  const Labels labels = take_labels(summary);
  std::vector<Result> results;
  for (const double value : stack.instance_energies(labels)) {
    const auto first = labels.begin() + std::ssize(results) * domain.variables();
    results.push_back(part_result(summary, domain, {first, first + domain.variables()},
                                  {is_negated(energy) ? 0 - value : value}, value));
  }
  return results;
}

std::vector<Result> solve_batch(const std::vector<const Problem*>& problems,
                                const Options& options) {
  require_batch_options(options);
  if (problems.empty()) return {};
  Options timed = started(options);
  const TensorScope scope(options);
  const Union all(problems, options);
  timed.penalty.reset();
  Summary summary = search(all, timed);
  summary.options.penalty = all.penalty();
  const Labels labels = take_labels(summary);
  std::vector<Result> results;
  for (const Union::Part& part : all.parts()) {
    const Labels own = part.labels_in(labels);
    results.push_back(part_result(summary, part.problem->domain(), own, part.problem->score(own),
                                  tensor_scores(*part.problem, {own}).front().objective));
  }
  return results;
}

}  // namespace pqqa
