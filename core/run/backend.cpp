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

TensorScope::TensorScope(int threads, std::string device, int local_rank)
    : threads_(threads),
      device_(std::move(device)),
      local_rank_(local_rank),
      outer_(innermost_scope) {
  if (device_ != "cpu" || backend_is_open()) enter();
  innermost_scope = this;
}

TensorScope::TensorScope(int threads, const Options& options)
    : TensorScope(threads, options.device,
                  options.team != nullptr ? options.team->local_rank() : 0) {}

TensorScope::~TensorScope() { innermost_scope = outer_; }

void TensorScope::enter() {
  if (!entered_) entered_ = open_backend().enter(threads_, device_, local_rank_);
}

}  // namespace pqqa
