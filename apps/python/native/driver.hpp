#pragma once

#include "pqqa/apps/python/native/energy_problem.hpp"
#include "pqqa/core/run/driver.hpp"

namespace pqqa::python {

/// The autograd engine, with gradients from Python. The arguments must outlive it.
std::unique_ptr<Driver> make_torch_driver(const EnergyProblem& problem, const Options& options);

}  // namespace pqqa::python
