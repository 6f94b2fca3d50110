#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "pqqa/core/constraint.hpp"
#include "pqqa/core/problem.hpp"

// Calls of the user's expressions. Each throws InputError, in plain words, for one that is
// unusable.

namespace pqqa {

/// The cells of the rows of labels, on the energy's device.
at::Tensor cells_of(const Domain& domain, const std::vector<Labels>& rows);

/// problem.energy(x): one finite number per replica.
at::Tensor checked_energy(const Problem& problem, const at::Tensor& x);

/// problem.constraints(), each with a function, and a weight and tolerance that make sense.
std::vector<Constraint> checked_constraints(const Problem& problem);

/// The constraint's values, as [replicas, values].
at::Tensor checked_values(const Constraint& constraint, const Variables& x);

/// By how much each of those values misses the constraint, before any tolerance.
at::Tensor shortfall(const Constraint& constraint, const at::Tensor& values);

/// Looks only on the CPU, since any other device would have to be waited for.
void require_finite_gradient(const at::Tensor& gradient);

/// The gradient of the sum of `values` with respect to `x`, which they were computed from.
at::Tensor checked_gradient(const at::Tensor& values, const at::Tensor& x);

/// The gradient of each replica's energy with respect to its cells.
at::Tensor energy_gradient(const Problem& problem, const at::Tensor& cells);

/// Throws if one replica's energy or constraints depend on another replica.
void require_separate_replicas(const Problem& problem);

/// The energy and the constraints at each row of labels, in one call of each.
std::vector<Score> tensor_scores(const Problem& problem, const std::vector<Labels>& rows);

/// Per row of labels: the energy, and then each value of each constraint.
std::vector<std::vector<double>> all_values(const Problem& problem,
                                            const std::vector<Labels>& rows);

std::vector<Violation> list_violations(const Problem& problem, const Labels& labels);

}  // namespace pqqa
