#include "pqqa/core/autograd/backend.hpp"

#include "pqqa/core/autograd/autograd_driver.hpp"
#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/device_replicas.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/probe.hpp"
#include "pqqa/core/autograd/record/recorder.hpp"
#include "pqqa/core/autograd/refine_reals.hpp"

namespace pqqa {
namespace {

class LibTorchBackend final : public TensorBackend {
 public:
  std::shared_ptr<void> enter(int threads, const std::string& device,
                              std::optional<int> gpu_turn) override {
    return std::make_shared<DeviceScope>(threads, usable_device(device, gpu_turn));
  }
  std::string device() override { return energy_device().str(); }
  std::vector<Score> scores(const Problem& problem, const std::vector<Labels>& rows) override {
    return tensor_scores(problem, rows);
  }
  std::vector<Violation> violations(const Problem& problem, const Labels& labels) override {
    return list_violations(problem, labels);
  }
  std::vector<Labels> refine_reals(const Problem& problem, const std::vector<Labels>& rows,
                                   Effort& effort) override {
    return pqqa::refine_reals(problem, rows, effort);
  }
  void check_energy(const Problem& problem) override { require_separate_replicas(problem); }
  std::vector<std::vector<double>> values(const Problem& problem,
                                          const std::vector<Labels>& rows) override {
    return all_values(problem, rows);
  }
  void record(const Problem& problem, Control& control, compiled::Tape& tape) override {
    record::record_problem(problem, control, tape);
  }
  std::optional<Structure> probe(const Problem& problem, Control& control) override {
    return probe_structure(problem, control);
  }
  bool has_device_kernels() override {
    return energy_device().is_cpu() || (energy_device().is_cuda() && PQQA_WITH_CUDA);
  }
  std::unique_ptr<Replicas> device_replicas(const ReplicaSetup& setup,
                                            const Structure& structure) override {
    return make_device_replicas(setup, structure);
  }
  std::unique_ptr<Driver> autograd_driver(const Problem& problem, const Structure* structure,
                                          const Options& options, int version) override {
    return make_autograd_driver(problem, structure, options, version);
  }
};

}  // namespace

TensorBackend& libtorch_backend() {
  static LibTorchBackend backend;
  return backend;
}

}  // namespace pqqa

extern "C" {
/// For core/loader.
pqqa::TensorBackend* pqqa_tensor_backend = &pqqa::libtorch_backend();
}
