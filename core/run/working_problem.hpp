#pragma once

#include <memory>
#include <vector>

#include "pqqa/core/problem.hpp"

namespace pqqa {

/// The run's penalty for a problem with these settings. Throws OptionError if the options set one
/// that the problem has no use for.
std::optional<double> chosen_penalty(const std::optional<Settings>& own, const Options& options);

/// A copy with that penalty, if there is one. Throws InputError if the problem cannot make it.
std::unique_ptr<Problem> penalised(const Problem& problem, std::optional<double> penalty);

/// The problem that is really annealed: the user's, with its penalty set and its reductions made.
class WorkingProblem {
 public:
  /// `original` must outlive this object.
  WorkingProblem(const Problem& original, std::optional<double> penalty);

  /// Applies the problem's reductions, if it has any.
  void reduce(Control& control);

  /// Replaces the problem by one over the same variables, with the same objective.
  void replace(std::unique_ptr<Problem> equivalent);

  /// The user's problem with the run's penalty.
  [[nodiscard]] const Problem& whole() const { return penalised_ ? *penalised_ : original_; }
  [[nodiscard]] const Problem& problem() const {
    return reduction_ ? *reduction_->kernel : whole();
  }
  [[nodiscard]] bool is_reduced() const { return reduction_.has_value(); }
  [[nodiscard]] double offset() const { return reduction_ ? reduction_->offset : 0; }

  [[nodiscard]] Labels lift(const Labels& labels) const;
  [[nodiscard]] Labels restrict(const Labels& labels) const;

 private:
  const Problem& original_;
  std::unique_ptr<Problem> penalised_;
  std::unique_ptr<Problem> replaced_;  // its replacement may still call it
  std::optional<Reduction> reduction_;
};

}  // namespace pqqa
