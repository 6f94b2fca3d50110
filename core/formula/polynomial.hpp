#pragma once

#include <vector>

#include "pqqa/core/formula/formula.hpp"

namespace pqqa::compiled {

/// Adds up terms of degree two at most, and merges the equal ones.
class Polynomial {
 public:
  /// Of `formula` only the inputs matter. It must outlive this object.
  Polynomial(const Formula& formula, Index nodes) : formula_(formula), linear_(nodes) {}

  void add(double constant) { constant_ += constant; }
  void add(Index node, double weight) {
    if (linear_[node] == 0) touched_.push_back(node);
    linear_[node] += weight;
  }
  void add(Index first, Index second, double weight);
  /// weight × Σ first × Σ second, for linear terms in inputs.
  void add(std::span<const Term> first, std::span<const Term> second, double weight);

  /// Until the next take(), products of inputs go into a square table.
  void use_table() { table_.resize(formula_.inputs.size() * formula_.inputs.size()); }

  /// Appends the terms to `out`, ordered by their nodes, returns the constant, and starts anew.
  double take(std::vector<Term>& out);

 private:
  void empty_table();
  void sort_products();

  const Formula& formula_;
  double constant_ = 0;
  std::vector<double> linear_;
  std::vector<Index> touched_;
  std::vector<Term> products_;
  std::vector<double> table_;
};

}  // namespace pqqa::compiled
