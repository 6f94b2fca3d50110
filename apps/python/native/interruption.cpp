#include "pqqa/apps/python/native/interruption.hpp"

#include <nanobind/nanobind.h>

namespace pqqa::python {
namespace {

std::atomic<bool> interrupted = false;

void note_interrupt(int /*signal*/) {
  if (interrupted.exchange(true)) PyErr_SetInterrupt();
}

}  // namespace

Interruption::Interruption() {
  struct sigaction own {};
  own.sa_handler = note_interrupt;
  own.sa_flags = SA_RESTART;
  sigaction(SIGINT, &own, &outer_);
}

Interruption::~Interruption() {
  sigaction(SIGINT, &outer_, nullptr);
  // A run within a callback leaves the flag for the run around it.
  if (outer_.sa_handler != note_interrupt) interrupted = false;
}

const std::atomic<bool>& Interruption::flag() { return interrupted; }

}  // namespace pqqa::python
