// Domains, and the tasks of a user's own functions.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "pqqa/apps/cli/app.hpp"
#include "pqqa/apps/python/native/arrays.hpp"
#include "pqqa/apps/python/native/bindings.hpp"
#include "pqqa/apps/python/native/energy_problem.hpp"

namespace pqqa::python {
namespace {

nb::list describe_blocks(const Domain& domain) {
  constexpr std::array kKinds{"binary",  "spin", "categorical", "one_of",
                              "integer", "real", "permutation"};
  nb::list all;
  for (const Block& block : domain.blocks()) {
    all.append(nb::make_tuple(block.name, kKinds.at(static_cast<std::size_t>(block.kind)),
                              block.variables, block.values, block.low, block.high, block.choices,
                              block.first_variable, block.first_cell));
  }
  return all;
}

cli::Task energy_task(const Domain& domain, nb::object functions, const nb::list& given,
                      bool maximizes) {
  std::vector<Constraint> constraints;
  for (const nb::handle constraint : given) {
    const bool is_equality = nb::cast<bool>(constraint.attr("is_equality"));
    constraints.push_back(
        {.kind = is_equality ? Constraint::Kind::equal_to_zero : Constraint::Kind::at_most_zero,
         .name = nb::cast<std::string>(constraint.attr("name")),
         .weight = nb::cast<std::optional<double>>(constraint.attr("weight")),
         .tolerance = nb::cast<double>(constraint.attr("tolerance"))});
  }
  return {.problem =
              std::make_unique<EnergyProblem>(domain, std::move(functions), constraints, maximizes),
          .objective_name = "objective",
          .edges = std::ssize(constraints),
          .size_words = {"variables", "constraints"}};
}

}  // namespace

void bind_energies(nb::module_& module) {
  nb::class_<Domain>(module, "Domain").def("blocks", describe_blocks);
  module.def("binary", binary);
  module.def("spins", spins);
  module.def("one_of", one_of);
  module.def("integers", integers);
  module.def("reals", reals);
  module.def("categorical", categorical);
  module.def("permutation", permutation);
  module.def("blocks", blocks);
  module.def("energy", energy_task);
}

}  // namespace pqqa::python
