#include "pqqa/core/run/choose_engine.hpp"

#include <fmt/core.h>

#include "pqqa/core/expression.hpp"
#include "pqqa/core/quadratic.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/fused_driver.hpp"
#include "pqqa/core/solutions/structure_energy.hpp"
#include "pqqa/core/state/checkpoint.hpp"

namespace pqqa {
namespace {

std::unique_ptr<const Structure> structure_of(const Problem& problem) {
  std::optional<Structure> structure = problem.structure();
  if (!structure) return nullptr;
  if (!problem.constraints().empty()) {
    throw InputError("a problem cannot have both a structure and constraints");
  }
  check_structure(*structure, problem.domain());
  return std::make_unique<const Structure>(std::move(*structure));
}

Choice with_driver(const Problem& problem, std::unique_ptr<const Structure> structure,
                   const Options& options, int version) {
  auto driver = options.engine == Engine::fused && structure
                    ? make_fused_driver(problem, *structure, options)
                    : tensor_backend().autograd_driver(problem, structure.get(), options, version);
  return {std::move(structure), std::move(driver)};
}

}  // namespace

Choice choose_engine(WorkingProblem& working, Options& options, int version) {
  std::unique_ptr<const Structure> structure = structure_of(working.problem());
  if (!structure && working.problem().domain().variables() > 0) {
    tensor_backend().check_energy(working.problem());
  }
  if (options.engine == Engine::fused && !structure) {
    working.replace(std::make_unique<Quadratic>(working.problem().domain(),
                                                tensor_backend().probe(working.problem())));
    structure = structure_of(working.problem());
  }
  if (options.engine == Engine::automatic) {
    const bool fusable = structure && options.map == Map::clamp && has_fused_kernels(options);
    options.engine = fusable ? Engine::fused : Engine::autograd;
  }
  if (options.engine == Engine::fused && !has_fused_kernels(options)) {
    throw OptionError("engine",
                      fmt::format("fused has no kernels for '{}' in this build", options.device));
  }
  return with_driver(working.problem(), std::move(structure), options, version);
}

void place_part(Options& options) {
  // One replica of a part is too little work for a device, unless its tensors are there anyway.
  if (options.engine == Engine::fused) options.device = "cpu";
  options.initial.clear();
}

Choice choose_engine_for_part(const Problem& part, const Options& options) {
  return with_driver(part, options.engine == Engine::fused ? structure_of(part) : nullptr, options,
                     kCheckpointVersion);
}

}  // namespace pqqa
