#include "pqqa/core/autograd/record/arrays.hpp"

#include <algorithm>
#include <array>

#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/optim/tensors/recording_key.hpp"

namespace pqqa::record {
namespace {

Type type_of(const at::Tensor& tensor) {
  constexpr std::array kInOrder{at::kBool, at::kByte, at::kChar,     at::kShort, at::kInt,
                                at::kLong, at::kHalf, at::kBFloat16, at::kFloat, at::kDouble};
  if (!tensor.is_cpu()) return Type::other;
  return static_cast<Type>(std::ranges::find(kInOrder, tensor.scalar_type()) - kInOrder.begin());
}

class TensorStorage final : public Storage {
 public:
  explicit TensorStorage(const at::Tensor& tensor) : tensor_(tensor) {
    type = type_of(tensor);
    size = tensor.numel();
    if (!tensor.has_storage() || tensor.layout() != at::kStrided) return;
    identity = tensor.storage().unsafeGetStorageImpl();
    data = tensor.storage().data_ptr().get();
    size = static_cast<std::int64_t>(tensor.storage().nbytes() / tensor.element_size());
  }

  [[nodiscard]] std::function<bool()> watch() const override {
    const auto strong = c10::intrusive_ptr<c10::StorageImpl>::unsafe_reclaim_from_nonowning(
        tensor_.storage().unsafeGetStorageImpl());
    return [weak = c10::weak_intrusive_ptr<c10::StorageImpl>(strong)] { return weak.expired(); };
  }

  [[nodiscard]] std::vector<Entry> entries() const override {
    const c10::impl::ExcludeDispatchKeyGuard unwatched(kRecordingKey);
    at::Tensor sparse = tensor_.is_sparse() ? tensor_ : tensor_.to_sparse();
    sparse = (sparse.dense_dim() > 0 ? sparse.to_dense().to_sparse() : sparse).coalesce();
    std::vector<Entry> all;
    for (const double weight : to_vector<double>(sparse.values())) all.push_back({0, weight});
    for (std::int64_t axis = 0; axis < sparse.dim(); ++axis) {
      const auto indices = to_vector<std::int64_t>(sparse.indices()[axis]);
      const std::int64_t length = sparse.size(axis);
      for (std::size_t i = 0; i < all.size(); ++i)
        all[i].place = all[i].place * length + indices[i];
    }
    return all;
  }

 private:
  at::Tensor tensor_;
};

}  // namespace

Array as_array(const at::Tensor& tensor) {
  auto storage = std::make_shared<const TensorStorage>(tensor);
  if (storage->is_sparse()) return Array::contiguous(tensor.sizes().vec(), std::move(storage));
  return {std::move(storage), tensor.sizes().vec(), tensor.strides().vec(),
          tensor.storage_offset()};
}

Argument::Content as_content(const c10::IValue& value) {
  const auto is_tensor = [](const c10::IValue& item) {
    return item.isTensor() && item.toTensor().defined();
  };
  if (is_tensor(value)) return as_array(value.toTensor());
  if (value.isDouble() || value.isInt() || value.isBool()) return value.toScalar().toDouble();
  if (value.isString()) return value.toStringRef();
  if (value.isIntList()) return value.toIntVector();
  if (!value.isList()) return {};
  std::vector<Array> tensors;
  for (const c10::IValue& item : value.toListRef()) {
    if (is_tensor(item)) tensors.push_back(as_array(item.toTensor()));
  }
  return tensors;
}

}  // namespace pqqa::record
