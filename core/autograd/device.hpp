#pragma once

#include <c10/core/Device.h>
#include <c10/core/DeviceGuard.h>

#include <optional>
#include <string>

#include "pqqa/optim/tensors/inference.hpp"

namespace pqqa {

/// The GPU that plain "cuda" means: the current one, or else the one whose turn it is.
at::Device default_gpu(std::optional<int> turn);

/// The device as its tensors name it, so that it compares equal to theirs. Throws OptionError
/// unless LibTorch can run on it.
at::Device usable_device(const std::string& name, std::optional<int> gpu_turn = std::nullopt);

/// The device of the search that this thread is in. A user's energy holds its tensors on one
/// device, and Problem::score has no other way to learn which.
at::Device energy_device();

/// The working part of a TensorScope. While it lives, this thread's tensor operations use `threads`
/// threads and can have gradients, and `device` is both energy_device() and the current one of its
/// type. Other threads are not affected.
class DeviceScope {
 public:
  DeviceScope(int threads, at::Device device);
  ~DeviceScope();
  DeviceScope(const DeviceScope&) = delete;
  DeviceScope& operator=(const DeviceScope&) = delete;

 private:
  OutsideInference outside_inference_;
  c10::OptionalDeviceGuard current_device_;
  int outer_threads_;
  at::Device outer_device_;
};

}  // namespace pqqa
