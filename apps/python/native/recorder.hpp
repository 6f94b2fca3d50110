#pragma once

#include "pqqa/apps/python/native/energy_problem.hpp"
#include "pqqa/core/control.hpp"
#include "pqqa/core/formula/tape.hpp"

namespace pqqa::python {

/// Runs the energy and the constraints once, and writes what torch does to the tape. Throws
/// Uncompilable with the reason if that cannot be done, or if the control stops first.
void record_functions(const EnergyProblem& problem, Control& control, compiled::Tape& tape);

}  // namespace pqqa::python
