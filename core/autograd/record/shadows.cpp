#include "pqqa/core/autograd/record/shadows.hpp"

#include "pqqa/core/autograd/tensors.hpp"

namespace pqqa::record {
namespace {

/// Calls visit(place in the storage) for each element, in row-major order.
template <typename Visit>
void for_each_place(const at::Tensor& tensor, const Visit& visit) {
  if (tensor.numel() == 0) return;
  const at::IntArrayRef sizes = tensor.sizes();
  const at::IntArrayRef strides = tensor.strides();
  std::vector<std::int64_t> index(sizes.size());
  for (std::int64_t place = tensor.storage_offset();;) {
    visit(place);
    auto axis = std::ssize(index) - 1;
    for (; axis >= 0 && ++index[axis] == sizes[axis]; --axis) {
      place -= (sizes[axis] - 1) * strides[axis];
      index[axis] = 0;
    }
    if (axis < 0) return;
    place += strides[axis];
  }
}

std::int64_t storage_size(const at::Tensor& tensor) {
  return static_cast<std::int64_t>(tensor.storage().nbytes() / tensor.element_size());
}

}  // namespace

bool Shadows::covers(const at::Tensor& tensor) const {
  return tensor.defined() && tensor.has_storage() && tensor.layout() == at::kStrided &&
         shadows_.contains(tensor.storage().unsafeGetStorageImpl());
}

Values Shadows::read(const at::Tensor& tensor) const {
  tape_.require_room(static_cast<double>(tensor.numel()));
  if (!covers(tensor)) {
    const auto numbers =
        to_vector<double>(tensor.layout() == at::kStrided ? tensor : tensor.to_dense());
    return {numbers.begin(), numbers.end()};
  }
  const Shadow& shadow = shadows_.at(tensor.storage().unsafeGetStorageImpl());
  if (shadow.spoilt || std::ssize(shadow.values) != storage_size(tensor)) {
    throw compiled::Uncompilable("uses indices or bits that depend on x");
  }
  Values values;
  values.reserve(tensor.numel());
  for_each_place(tensor, [&](std::int64_t place) { values.push_back(shadow.values[place]); });
  return values;
}

Shadows::Shadow& Shadows::make(const at::Tensor& tensor) {
  if (tensor.layout() != at::kStrided) throw compiled::Uncompilable("makes a sparse tensor of x");
  if (held_ > next_sweep_) {
    std::erase_if(shadows_, [](const auto& entry) { return entry.second.storage.expired(); });
    held_ = 0;
    for (const auto& [storage, shadow] : shadows_) held_ += shadow.values.size() + 1;
    next_sweep_ = held_ + held_ / 2 + 1000;
  }
  c10::StorageImpl* storage = tensor.storage().unsafeGetStorageImpl();
  const auto strong = c10::intrusive_ptr<c10::StorageImpl>::unsafe_reclaim_from_nonowning(storage);
  const auto [entry, is_new] =
      shadows_.try_emplace(storage, Shadow{c10::weak_intrusive_ptr<c10::StorageImpl>(strong)});
  held_ += is_new ? storage_size(tensor) + 1 : 0;
  tape_.require_room(is_new ? static_cast<double>(held_) / 2 : 0);
  entry->second.values.resize(storage_size(tensor));
  return entry->second;
}

void Shadows::cover(const at::Tensor& tensor) {
  if (covers(tensor)) return;
  Values present = read(tensor.as_strided({storage_size(tensor)}, {1}, 0));
  make(tensor).values = std::move(present);
}

void Shadows::write(const at::Tensor& tensor, const Values& values) {
  if (std::ssize(values) != tensor.numel())
    throw compiled::Uncompilable("has a result of an unexpected shape");
  Values& all = make(tensor).values;
  auto next = values.begin();
  for_each_place(tensor, [&](std::int64_t place) { all[place] = *next++; });
}

void Shadows::spoil(const at::Tensor& tensor) { make(tensor).spoilt = true; }

}  // namespace pqqa::record
