#pragma once

#include "pqqa/core/variables.hpp"

namespace pqqa {

/// The energy that maximize() gives, as a type of its own so that it can be told from others.
struct Negated {
  Expression objective;

  at::Tensor operator()(const Variables& x) const {
    const at::Tensor values = objective(x);
    return values.defined() ? values.neg() : values;
  }
};

inline bool is_negated(const Expression& energy) { return energy.target<Negated>() != nullptr; }

}  // namespace pqqa
