#pragma once

#include "pqqa/core/control.hpp"
#include "pqqa/core/formula/tape.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa::record {

/// Runs the problem's energy and constraints once on the CPU, and writes what LibTorch does to the
/// tape. Throws Uncompilable with the reason if that cannot be done, or if the control stops first.
void record_problem(const Problem& problem, Control& control, compiled::Tape& tape);

}  // namespace pqqa::record
