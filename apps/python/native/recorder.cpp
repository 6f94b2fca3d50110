// The counterpart of pqqa/_torch/recorder.py.

#include "pqqa/apps/python/native/recorder.hpp"

#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "pqqa/apps/python/native/arrays.hpp"
#include "pqqa/core/record/recording.hpp"
#include "pqqa/core/solutions/cells.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa::python {
namespace {

using record::Array;
using record::Sizes;

class TorchStorage final : public record::Storage {
 public:
  explicit TorchStorage(nb::handle view) : view_(nb::borrow(view)) {
    identity = reinterpret_cast<const void*>(nb::cast<std::uintptr_t>(view.attr("identity")));
    data = reinterpret_cast<const void*>(nb::cast<std::uintptr_t>(view.attr("address")));
    size = nb::cast<std::int64_t>(view.attr("capacity"));
    type = static_cast<record::Type>(nb::cast<int>(view.attr("type")));
  }

  [[nodiscard]] std::function<bool()> watch() const override {
    return [expired = nb::object(view_.attr("watch")())] { return nb::cast<bool>(expired()); };
  }

  [[nodiscard]] std::vector<record::Entry> entries() const override {
    const nb::object columns = view_.attr("entries")();
    const auto places = copy_of<std::int64_t>(nb::object(columns[0]));
    std::vector<record::Entry> all;
    for (const double weight : copy_of<double>(nb::object(columns[1])))
      all.push_back({places[all.size()], weight});
    return all;
  }

 private:
  nb::object view_;
};

Array array_of(nb::handle view) {
  auto storage = std::make_shared<const TorchStorage>(view);
  auto sizes = nb::cast<Sizes>(view.attr("sizes"));
  if (storage->is_sparse()) return Array::contiguous(std::move(sizes), std::move(storage));
  return {std::move(storage), std::move(sizes), nb::cast<Sizes>(view.attr("strides")),
          nb::cast<std::int64_t>(view.attr("offset"))};
}

std::vector<Array> arrays_of(nb::handle views) {
  std::vector<Array> arrays;
  for (const nb::handle view : views) arrays.push_back(array_of(view));
  return arrays;
}

record::Argument::Content content_of(nb::handle value) {
  if (value.is_none()) return {};
  if (nb::isinstance<nb::float_>(value)) return nb::cast<double>(value);
  if (nb::isinstance<nb::str>(value)) return std::string(nb::cast<std::string_view>(value));
  if (nb::isinstance<nb::tuple>(value)) return nb::cast<Sizes>(value);
  if (nb::isinstance<nb::list>(value)) return arrays_of(value);
  return array_of(value);
}

class TorchOperation final : public record::Operation {
 public:
  /// The Python object owns the names.
  explicit TorchOperation(nb::handle operation) : operation_(operation) {
    name = nb::cast<std::string_view>(operation.attr("name"));
    const nb::object all = operation.attr("arguments");
    for (const nb::handle argument : all) {
      arguments.push_back({nb::cast<std::string_view>(argument[0]),
                           content_of(nb::object(argument[1])), nb::cast<bool>(argument[2])});
    }
  }

  std::vector<Array> run() override { return arrays_of(operation_.attr("run")()); }
  std::vector<Array> run_watched() override { return arrays_of(operation_.attr("run_watched")()); }

  [[nodiscard]] Sizes replay(const Serials& serials) const override {
    nb::dict firsts;
    for (const auto& [argument, first] : serials) firsts[nb::cast(argument)] = first;
    return copy_of<std::int64_t>(aside("replay", firsts));
  }

  [[nodiscard]] Selection places_read_by(std::string_view reader) const override {
    const nb::object places = aside("places_read_by", nb::cast(reader));
    return {nb::cast<Sizes>(places.attr("shape")), copy_of<std::int64_t>(places)};
  }

 private:
  /// For operations of the recording's own.
  [[nodiscard]] nb::object aside(const char* method, nb::handle argument) const {
    try {
      return operation_.attr(method)(argument);
    } catch (const nb::python_error& error) {
      if (!error.matches(PyExc_RuntimeError) && !error.matches(PyExc_IndexError)) throw;
      throw compiled::Uncompilable("uses a form of " + std::string(name) +
                                   " that cannot be recorded");
    }
  }

  nb::handle operation_;
};

}  // namespace

void record_functions(const EnergyProblem& problem, Control& control, compiled::Tape& tape) {
  const nb::gil_scoped_acquire gil;
  const Domain domain = problem.domain();
  record::Recording recording(tape, control);
  const auto intercept = [&recording](nb::handle given) {
    TorchOperation operation(given);
    recording.intercept(operation);
    return !recording.has_failed();
  };
  Random random(0);
  const nb::object recorder =
      nb::module_::import_("pqqa._torch.recorder")
          .attr("Recorder")(problem.functions(),
                            to_numpy(encode_rows(domain, random_rows(domain, 1, random))),
                            nb::cpp_function(intercept));
  recording.declare(domain, arrays_of(recorder.attr("variables")()));
  recording.minimise(array_of(recorder.attr("energy")()));
  for (int index = 0; const Constraint& constraint : problem.constraints())
    recording.require(constraint, array_of(recorder.attr("constraint")(index++)));
}

}  // namespace pqqa::python
