#include "pqqa/core/autograd/device.hpp"

#include <ATen/Context.h>
#include <ATen/Parallel.h>
#include <ATen/ops/empty.h>
#include <c10/core/impl/VirtualGuardImpl.h>
#include <fmt/core.h>
#include <omp.h>

#include "pqqa/core/autograd/openmp.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

thread_local at::Device scope_device = at::kCPU;

/// OpenMP's count belongs to one thread, whereas LibTorch's own setter changes the whole process.
void use_threads(int threads) {
  if (at::get_num_threads() != threads) omp_set_num_threads(threads);
  if (at::get_num_threads() != threads) at::set_num_threads(threads);
}

}  // namespace

at::Device default_gpu(std::optional<int> turn) {
  const c10::impl::VirtualGuardImpl gpus(at::kCUDA);
  if (!turn) return gpus.getDevice();
  return {at::kCUDA, static_cast<at::DeviceIndex>(*turn % gpus.deviceCount())};
}

at::Device usable_device(const std::string& name, std::optional<int> gpu_turn) {
  if (name == "cpu") return at::kCPU;
  try {
    at::Device device(name);
    if (device.is_cuda() && !at::hasCUDA()) {
      const bool built = at::detail::getCUDAHooks().hasCUDART();
      throw OptionError("device", fmt::format("'{}' is not available: {}", name,
                                              built ? "CUDA finds no GPU, or no driver for it"
                                                    : "this LibTorch was built without CUDA"));
    }
    if (device.is_cuda() && !device.has_index()) device = default_gpu(gpu_turn);
    return at::empty({1}, device).device();
  } catch (const c10::Error& error) {
    const std::string cause = error.what_without_backtrace();
    throw OptionError(
        "device", fmt::format("'{}' cannot be used: {}", name, cause.substr(0, cause.find('\n'))));
  }
}

at::Device energy_device() { return scope_device; }

DeviceScope::DeviceScope(int threads, at::Device device)
    : outer_threads_(at::get_num_threads()), outer_device_(scope_device) {
  // Tensors that an energy makes with plain kCUDA go to the current device.
  if (device.has_index()) current_device_.reset_device(device);
  scope_device = device;
  use_threads(threads);
}

DeviceScope::~DeviceScope() {
  if (at::get_num_threads() > 1) stop_watching_for_crowding();
  scope_device = outer_device_;
  use_threads(outer_threads_);
}

}  // namespace pqqa
