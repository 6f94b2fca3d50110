#include "pqqa/core/run/gradient_driver.hpp"

#include <algorithm>

#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/sizes.hpp"
#include "pqqa/core/tuning/run.hpp"

namespace pqqa {

GradientDriver::GradientDriver(const Problem& problem, const Structure* structure,
                               const Options& options)
    : problem_(problem),
      options_(options),
      domain_(problem.domain()),
      work_(step_work(domain_, structure)) {}

int GradientDriver::default_replicas(bool /*has_locality*/) const {
  if (problem_.decomposes(options_)) return replica_per_thread(work_, options_);
  if (options_.preset == Preset::paper) return tuning::kPaperReplicas;
  return static_cast<int>(std::clamp<double>(tuning::kAutogradStepWork / work_,
                                             tuning::kFewestTensorReplicas,
                                             tuning::kMostAutogradReplicas));
}

std::int64_t GradientDriver::default_steps() const { return short_run_steps(problem_, options_); }

/// Nothing is known about the cost of a tensor expression.
std::int64_t GradientDriver::batch_steps(int /*replicas*/) const {
  return options_.device != "cpu" ? tuning::kDeviceBatch : 1;
}

void GradientDriver::require_memory(const ReplicaSetup& setup) const {
  constexpr int kArraysWithIntermediates = 14;
  require_replica_memory(setup, kArraysWithIntermediates);
}

int GradientDriver::replicas_to_finish() const {
  return domain_.has(Block::Kind::real) ? tuning::kFinishersWithReals : tuning::kAutogradFinishers;
}

double GradientDriver::polish_work_per_step(std::int64_t tasks) const {
  constexpr double kWorkPerCall = 150'000;
  constexpr double kWorkPerCell = 15;
  const double cells = share_of(options_).count * static_cast<double>(domain_.cells());
  return (kWorkPerCall + kWorkPerCell * cells) / static_cast<double>(tasks);
}

std::vector<Conflict> GradientDriver::conflicts() const {
  std::vector<Conflict> counts;
  for (const auto& [name, count] : conflicts_) counts.push_back({name, count});
  return counts;
}

std::vector<Labels> GradientDriver::note_ends(const Replicas& ended) {
  std::vector<Labels> ends;
  for (int replica = 0; replica < ended.setup().replicas; ++replica) {
    ends.push_back(round_all(domain_, ended.state(replica)));
  }
  for (const Violation& violation : tensor_backend().violations(problem_, ends.front()))
    ++conflicts_[violation.constraint];
  return ends;
}

}  // namespace pqqa
