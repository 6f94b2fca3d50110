#pragma once

#include <map>
#include <string>

#include "pqqa/core/run/driver.hpp"

namespace pqqa {

/// The sizes and costs of the autograd engine, whichever torch gives its gradients.
class GradientDriver : public Driver {
 public:
  [[nodiscard]] int default_replicas(bool has_locality) const override;
  [[nodiscard]] std::int64_t default_steps() const override;
  [[nodiscard]] std::int64_t batch_steps(int replicas) const override;
  void require_memory(const ReplicaSetup& setup) const override;
  /// A user's tensor expression already uses all threads, and need not be safe to call from two.
  [[nodiscard]] bool calls_in_parallel() const override { return false; }
  [[nodiscard]] int replicas_to_finish() const override;
  [[nodiscard]] double polish_work_per_step(std::int64_t tasks) const override;
  [[nodiscard]] std::vector<Conflict> conflicts() const override;

 protected:
  /// `problem` and `options` must outlive the driver.
  GradientDriver(const Problem& problem, const Structure* structure, const Options& options);

  /// The labels at which the replicas ended. The first one's violations count as conflicts.
  std::vector<Labels> note_ends(const Replicas& ended);

  const Problem& problem_;
  const Options& options_;
  Domain domain_;

 private:
  double work_;
  std::map<std::string, double> conflicts_;
};

}  // namespace pqqa
