#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace at {
class Tensor;
}

namespace pqqa {

/// An energy's constant arrays as tensors, so that no step has to copy them to the device again.
/// Arrays are known by their address: keep this beside them, as a member of the same object.
/// A copy starts empty. Safe to use from several threads.
class Uploads {
 public:
  Uploads() = default;
  Uploads(const Uploads& /*other*/) : Uploads() {}
  Uploads& operator=(const Uploads& other) {
    if (this != &other) cache_.reset();
    return *this;
  }

  /// `values` on x's device, in x's type.
  [[nodiscard]] at::Tensor like(const std::vector<double>& values, const at::Tensor& x) const;

  /// `values` on x's device, as 64-bit integers.
  [[nodiscard]] at::Tensor indices(const std::vector<std::int32_t>& values,
                                   const at::Tensor& x) const;

  /// What `make` gives, made once for each `array` and each device and type of x.
  [[nodiscard]] at::Tensor derived(const void* array, const at::Tensor& x,
                                   const std::function<at::Tensor()>& make) const;

 private:
  struct Cache;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<Cache> cache_;  // made on first use, so only that needs LibTorch
};

}  // namespace pqqa
