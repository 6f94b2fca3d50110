#include "pqqa/core/run/sizes.hpp"

#include <algorithm>

#include "pqqa/core/engines/fused.hpp"
#include "pqqa/core/expression.hpp"
#include "pqqa/core/team.hpp"
#include "pqqa/core/tuning/run.hpp"

namespace pqqa {
namespace {

int replicas_to_fill_device(const Problem& problem, const Options& options) {
  const Domain domain = problem.domain();
  std::int64_t values = domain.cells() + 1;
  // The fused kernels have a thread per cell, but LibTorch's operations a value per arc and plane.
  if (options.engine == Engine::autograd) {
    if (const auto structure = problem.structure())
      values += structure->pattern->arcs() * domain.planes();
  }
  return static_cast<int>(std::clamp<std::int64_t>(tuning::kValuesToFillDevice / values,
                                                   tuning::kFewestTensorReplicas,
                                                   tuning::kMostDeviceReplicas));
}

}  // namespace

double step_work(const Domain& domain, const Structure* structure) {
  double work = 50;
  for (const Block& block : domain.blocks()) {
    const double cells = static_cast<double>(plane_size(block.variables)) * block.planes();
    work += cells * (block.has_planes() ? 0.8 : 0.4);
  }
  return work + (structure != nullptr ? 0.02 * static_cast<double>(structure->pattern->arcs()) : 0);
}

int default_replicas(const Problem& problem, const Driver& driver, bool has_locality,
                     const Options& options) {
  const bool fills_device =
      options.device != "cpu" && options.preset != Preset::paper && !problem.decomposes(options);
  const int for_one = fills_device ? replicas_to_fill_device(problem, options)
                                   : driver.default_replicas(has_locality);
  return std::max(for_one, std::min(options.solutions, tuning::kMostReplicasForSolutions));
}

int replica_per_thread(double work, const Options& options) {
  // One long anneal per thread beats several short ones.
  if (options.time_limit && !options.steps) return *options.threads;
  return work < tuning::kCostlyStepWork ? tuning::kCheapReplicas : tuning::kCostlyReplicas;
}

double starting_seconds(const Problem& problem, const Structure* structure,
                        const Settings& settings, const Options& resolved) {
  if (resolved.steps == 0 || resolved.engine == Engine::compiled || problem.decomposes(resolved)) {
    return 0;
  }
  const ReplicaSetup setup = replica_setup(problem, settings, resolved);
  const bool in_rows =
      setup.on_cpu && (resolved.engine == Engine::autograd || !runs_on_flips(setup));
  const double per_cell = in_rows ? tuning::kStartingWorkPerRowCell : tuning::kStartingWorkPerCell;
  const std::int64_t arcs = structure != nullptr && setup.on_cpu ? structure->pattern->arcs() : 0;
  const double work = per_cell * static_cast<double>(setup.domain.cells()) +
                      tuning::kStartingWorkPerArc * static_cast<double>(arcs) /
                          std::min(setup.threads, setup.replicas);
  return 1e-9 * work * setup.replicas;
}

std::int64_t short_run_steps(const Problem& problem, const Options& options) {
  const Domain domain = problem.domain();
  // Weights are learnt from anneal to anneal, and mixed kinds of variables freeze one by one.
  const bool takes_all = (options.preset == Preset::paper && !problem.decomposes(options)) ||
                         !domain.is_plain() || !problem.constraints().empty();
  const double wanted =
      tuning::kLeastAutogradSteps + tuning::kAutogradStepsPerVariable * domain.variables();
  return static_cast<std::int64_t>(takes_all ? tuning::kPaperSteps
                                             : std::min(wanted, tuning::kPaperSteps));
}

Share share_of(const Options& resolved) {
  const int total = *resolved.replicas;
  if (resolved.team == nullptr) return {0, total, total};
  const int size = resolved.team->size();
  const auto first = [&](std::int64_t rank) { return static_cast<int>(total * rank / size); };
  const int rank = resolved.team->rank();
  return {first(rank), first(rank + 1) - first(rank), (total - 1) / size + 1};
}

ReplicaSetup replica_setup(const Problem& problem, const Settings& settings,
                           const Options& resolved) {
  const Share share = share_of(resolved);
  return {.domain = problem.domain(),
          .rule = settings.rule,
          .gradient = settings.gradient,
          .replicas = share.count,
          .threads = *resolved.threads,
          .map = resolved.map,
          .on_cpu = resolved.device == "cpu",
          .team = resolved.team,
          .first_replica = share.first,
          .remote_replicas = *resolved.replicas - share.count,
          .exchange_period = resolved.exchange_period};
}

}  // namespace pqqa
