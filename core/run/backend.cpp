#include "pqqa/core/run/backend.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "pqqa/core/team.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

thread_local TensorScope* innermost_scope = nullptr;

}  // namespace

TensorBackend& tensor_backend() {
  if (innermost_scope != nullptr) innermost_scope->enter();
  return open_backend();
}

int thread_count(const Options& options) {
  if (options.threads) return *options.threads;
  if (options.team == nullptr) return available_threads();
  // A launcher that binds its processes has shared out the cores already.
  const auto cores = static_cast<int>(std::thread::hardware_concurrency());
  return std::clamp(cores / options.team->local_size(), 1, available_threads());
}

TensorScope::TensorScope(int threads, std::string device, std::optional<int> gpu_turn)
    : threads_(threads), device_(std::move(device)), gpu_turn_(gpu_turn), outer_(innermost_scope) {
  if (device_ != "cpu" || backend_is_open()) enter();
  innermost_scope = this;
}

TensorScope::TensorScope(int threads, const Options& options)
    : TensorScope(threads, options.device,
                  options.team != nullptr && options.gpu_by_rank
                      ? std::optional(options.team->local_rank())
                      : std::nullopt) {}

TensorScope::~TensorScope() { innermost_scope = outer_; }

void TensorScope::enter() {
  if (!entered_) entered_ = open_backend().enter(threads_, device_, gpu_turn_);
}

void parallel_problem_calls(std::int64_t tasks, int threads,
                            const std::function<void(std::int64_t task, int worker)>& body) {
  if (tasks <= 1 || threads <= 1) return parallel_for(tasks, 1, body);
  const std::string device = backend_is_open() ? tensor_backend().device() : "cpu";
  parallel_for(tasks, threads, [&](std::int64_t task, int worker) {
    const TensorScope scope(1, device);
    body(task, worker);
  });
}

}  // namespace pqqa
