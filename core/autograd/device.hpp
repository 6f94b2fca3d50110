#pragma once

#include <c10/core/Device.h>

#include <string>

namespace pqqa {

/// Throws OptionError unless LibTorch can run on the device. Returns it with its index: plain
/// "cuda" is the GPU whose turn it is for the `local_rank`-th process of a machine.
at::Device usable_device(const std::string& name, int local_rank = 0);

/// The device of the search that this thread is in. A user's energy holds its tensors on one
/// device, and Problem::score has no other way to learn which.
at::Device energy_device();

/// The working part of a TensorScope. While it lives, this thread's tensor operations use `threads`
/// threads, and energy_device() is `device`. Other threads are not affected.
class DeviceScope {
 public:
  DeviceScope(int threads, at::Device device);
  ~DeviceScope();
  DeviceScope(const DeviceScope&) = delete;
  DeviceScope& operator=(const DeviceScope&) = delete;

 private:
  int outer_threads_;
  at::Device outer_device_;
};

}  // namespace pqqa
