#include <cstring>

#include "pqqa/apps/python/native/bindings.hpp"
#include "pqqa/optim/error.hpp"

namespace {

/// A message may quote bytes of a file that are not UTF-8.
void raise_as(PyObject* type, const pqqa::Error& error) {
  const auto length = static_cast<Py_ssize_t>(std::strlen(error.what()));
  const auto message = nanobind::steal(PyUnicode_DecodeUTF8(error.what(), length, "replace"));
  PyErr_SetObject(type, message.ptr());
}

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const pqqa::InputError& error) {
    raise_as(PyExc_ValueError, error);
  } catch (const pqqa::OutputError& error) {
    raise_as(PyExc_OSError, error);
  }
}

}  // namespace

NB_MODULE(_native, module) {
  // A traceback that lives until the interpreter ends would be reported as a leak.
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(translate_error);
  module.attr("version") = PQQA_VERSION;
  pqqa::python::bind_runs(module);
  pqqa::python::bind_graphs(module);
  pqqa::python::bind_models(module);
  pqqa::python::bind_energies(module);
}
