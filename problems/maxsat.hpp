#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "pqqa/core/problem.hpp"
#include "pqqa/optim/uploads.hpp"

namespace pqqa {

struct Clause {
  std::vector<Node> literals;  // variable numbers from 1, negative where negated
  double weight = 1;           // has no meaning in a hard clause
  bool hard = false;
  std::int32_t remainder = 0;  // what a whole weight above 2^53 has beyond the nearest double
};

struct Formula {
  Node variables = 0;
  std::vector<Clause> clauses;
};

/// Satisfies the hard clauses, and leaves the least weight of soft clauses unsatisfied. The energy
/// is that weight, with a clause counted as the product of how false its literals are.
class MaxSat : public Problem {
 public:
  /// Throws InputError for a literal out of range, or a weight that is negative or not finite.
  explicit MaxSat(Formula formula);

  [[nodiscard]] Domain domain() const override { return binary(formula_.variables); }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] std::vector<Constraint> constraints() const override;
  [[nodiscard]] bool multilinear() const override { return true; }
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Metrics metrics(const Labels& labels) const override;
  [[nodiscard]] std::optional<double> bound() const override { return 0; }
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override { return 1; }
  bool write_formula(compiled::Tape& tape) const override;

  /// The objective without the rounding of a double, if it is a whole number below 2^64.
  [[nodiscard]] std::optional<std::uint64_t> exact_cost(const Labels& labels) const;

 private:
  /// Clauses padded to one length, a power of two. Their first literals come first.
  struct Group {
    std::vector<std::int32_t> rows;
    std::vector<double> weights;
  };

  [[nodiscard]] std::vector<Group> group(bool hard) const;
  [[nodiscard]] at::Tensor broken_weight(const std::vector<Group>& groups,
                                         const at::Tensor& x) const;

  Formula formula_;  // without repeated literals, and without clauses that always hold
  std::vector<Group> soft_;
  std::vector<Group> hard_;
  Uploads uploads_;
};

}  // namespace pqqa
