#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "pqqa/core/engines/replicas.hpp"
#include "pqqa/core/problem.hpp"

namespace pqqa {

class Driver;

/// All that the search asks of tensors. core/autograd implements it on LibTorch, and documents each
/// part; the Python package implements it on the user's own torch.
class TensorBackend {
 public:
  virtual ~TensorBackend() = default;

  /// Sets this thread's tensor threads and device until the result is dropped.
  virtual std::shared_ptr<void> enter(int threads, const std::string& device,
                                      std::optional<int> gpu_turn) = 0;
  /// This thread's device, with its index.
  virtual std::string device() = 0;

  virtual std::vector<Score> scores(const Problem& problem, const std::vector<Labels>& rows) = 0;
  virtual std::vector<Violation> violations(const Problem& problem, const Labels& labels) = 0;
  virtual std::vector<Labels> refine_reals(const Problem& problem, const std::vector<Labels>& rows,
                                           Effort& effort) = 0;
  virtual void check_energy(const Problem& problem) = 0;
  /// Per row of labels: the energy, and then each value of each constraint.
  virtual std::vector<std::vector<double>> values(const Problem& problem,
                                                  const std::vector<Labels>& rows) = 0;
  virtual void record(const Problem& problem, Control& control, compiled::Tape& tape) = 0;
  virtual std::optional<Structure> probe(const Problem& problem, Control& control) = 0;

  virtual bool has_device_kernels() = 0;
  virtual std::unique_ptr<Replicas> device_replicas(const ReplicaSetup& setup,
                                                    const Structure& structure) = 0;
  /// `problem`, `structure` and `options` must outlive the driver.
  virtual std::unique_ptr<Driver> autograd_driver(const Problem& problem,
                                                  const Structure* structure,
                                                  const Options& options, int version) = 0;
};

/// The back end, loaded if need be and set up for this thread's TensorScope. Throws Error if it
/// cannot be loaded.
TensorBackend& tensor_backend();

/// Options::threads, or else this process's share of the cores.
int thread_count(const Options& options);

/// While it lives, this thread's tensor operations use these threads and this device, and can
/// have gradients. On the CPU it does not load the back end. Throws OptionError for a device that
/// cannot be used.
class TensorScope {
 public:
  TensorScope(int threads, std::string device, std::optional<int> gpu_turn = std::nullopt);
  TensorScope(int threads, const Options& options);
  explicit TensorScope(const Options& options) : TensorScope(thread_count(options), options) {}
  ~TensorScope();
  TensorScope(const TensorScope&) = delete;
  TensorScope& operator=(const TensorScope&) = delete;

 private:
  friend TensorBackend& tensor_backend();
  void enter();

  int threads_;
  std::string device_;
  std::optional<int> gpu_turn_;
  TensorScope* outer_;
  std::shared_ptr<void> entered_;
};

/// parallel_for, for tasks that may call the problem. Each thread works on this one's device, and
/// starts no tensor threads of its own.
void parallel_problem_calls(std::int64_t tasks, int threads,
                            const std::function<void(std::int64_t task, int worker)>& body);

// How the back end is reached. core/autograd/linked.cpp defines these for a library that links
// LibTorch, core/loader for one that does not, and apps/python for its extension.

TensorBackend& open_backend();
bool backend_is_open();
/// The time that loading it took, which no time limit counts.
std::chrono::steady_clock::duration backend_loading_time();

/// The steady clock, less the time that loading the back end took.
inline std::chrono::steady_clock::time_point run_clock() {
  return std::chrono::steady_clock::now() - backend_loading_time();
}

}  // namespace pqqa
