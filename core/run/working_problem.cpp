#include "pqqa/core/run/working_problem.hpp"

#include <numeric>
#include <utility>

#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {

std::unique_ptr<Problem> penalised(const Problem& problem, std::optional<double> penalty) {
  if (!penalty) return nullptr;
  std::unique_ptr<Problem> copy = problem.with_penalty(*penalty);
  if (!copy) {
    throw InputError(
        "the problem's settings() name a penalty, but it does not override with_penalty()");
  }
  return copy;
}

std::optional<double> chosen_penalty(const std::optional<Settings>& own, const Options& options) {
  if (own && own->penalty) return options.penalty.value_or(*own->penalty);
  if (!options.penalty) return std::nullopt;
  throw OptionError("penalty",
                    "would be ignored: this problem's settings name none. A constraint takes its "
                    "weight as its last argument");
}

WorkingProblem::WorkingProblem(const Problem& original, std::optional<double> penalty)
    : original_(original), penalised_(penalised(original, penalty)) {}

void WorkingProblem::reduce(Control& control) { reduction_ = whole().reduce(control); }

void WorkingProblem::replace(std::unique_ptr<Problem> equivalent) {
  if (!reduction_) {
    reduction_ = {.kept = std::vector<Node>(problem().domain().variables()),
                  .lift = [](const Labels& labels) { return labels; }};
    std::iota(reduction_->kept.begin(), reduction_->kept.end(), 0);
  }
  replaced_ = std::exchange(reduction_->kernel, std::move(equivalent));
}

Labels WorkingProblem::lift(const Labels& labels) const {
  return reduction_ ? reduction_->lift(labels) : labels;
}

Labels WorkingProblem::restrict(const Labels& labels) const {
  if (!reduction_) return labels;
  return reduction_->restrict ? reduction_->restrict(labels) : gather(labels, reduction_->kept);
}

}  // namespace pqqa
