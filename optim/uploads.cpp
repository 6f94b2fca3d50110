#include "pqqa/optim/uploads.hpp"

#include <ATen/core/Tensor.h>
#include <ATen/ops/tensor.h>

#include <map>
#include <mutex>
#include <tuple>

#include "pqqa/optim/tensors/inference.hpp"

namespace pqqa {

struct Uploads::Cache {
  using Key = std::tuple<const void*, at::DeviceType, int, at::ScalarType>;

  std::map<Key, at::Tensor> tensors;
};

at::Tensor Uploads::like(const std::vector<double>& values, const at::Tensor& x) const {
  return derived(&values, x,
                 [&] { return at::tensor(values, at::kDouble).to(x.device(), x.scalar_type()); });
}

at::Tensor Uploads::indices(const std::vector<std::int32_t>& values, const at::Tensor& x) const {
  return derived(&values, x, [&] { return at::tensor(values, at::kLong).to(x.device()); });
}

at::Tensor Uploads::derived(const void* array, const at::Tensor& x,
                            const std::function<at::Tensor()>& make) const {
  const std::lock_guard lock(mutex_);
  if (!cache_) cache_ = std::make_shared<Cache>();
  at::Tensor& tensor =
      cache_->tensors[{array, x.device().type(), x.device().index(), x.scalar_type()}];
  if (tensor.defined()) return tensor;
  // A later call may want gradients, whatever this one does.
  const OutsideInference outside;
  tensor = make();
  return tensor;
}

}  // namespace pqqa
