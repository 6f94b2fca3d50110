#pragma once

#include "pqqa/problems/qubo.hpp"

namespace pqqa::python {

/// A QUBO to minimise that, if no spin has a field, is a max cut and has its reductions. dimod's
/// users have no other way to state one.
class ReducibleQubo final : public Qubo {
 public:
  explicit ReducibleQubo(QuboTerms terms) : Qubo(terms), terms_(std::move(terms)) {}

  [[nodiscard]] std::optional<Reduction> reduce(Control& control) const override;

 private:
  QuboTerms terms_;
};

}  // namespace pqqa::python
