#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "pqqa/core/problem.hpp"

namespace pqqa {

namespace compiled {
struct Formula;
}

/// For pqqa's own problems: one that has a formula, but no tensor expression. It runs on the
/// compiled engine, or on the fused one where the formula is quadratic.
class FormulaProblem : public Problem {
 public:
  /// Its objective is the problem's, or minus that if the problem maximises.
  [[nodiscard]] virtual std::shared_ptr<const compiled::Formula> formula() const = 0;
  [[nodiscard]] virtual std::vector<Violation> violations(const Labels& labels) const = 0;
  /// A hash of all its data.
  [[nodiscard]] virtual std::uint64_t digest() const = 0;

  void polish(Labels& /*labels*/, Effort& /*effort*/) const override {}
  [[nodiscard]] double polish_share() const override { return 0; }
};

}  // namespace pqqa
