#pragma once

#include <nanobind/nanobind.h>

// The parts of pqqa._native. pqqa/_native.pyi states what they offer.

namespace pqqa::python {

void bind_runs(nanobind::module_& module);
void bind_graphs(nanobind::module_& module);
void bind_models(nanobind::module_& module);
void bind_energies(nanobind::module_& module);

}  // namespace pqqa::python
