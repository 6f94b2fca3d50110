#include "pqqa/core/record/shadows.hpp"

namespace pqqa::record {

bool Shadows::covers(const Array& tensor) const {
  return shadows_.contains(tensor.storage->identity);
}

Values Shadows::read(const Array& tensor) const {
  tape_.require_room(static_cast<double>(tensor.numel()));
  if (!covers(tensor)) {
    const std::vector<double> numbers = tensor.numbers();
    return {numbers.begin(), numbers.end()};
  }
  const Shadow& shadow = shadows_.at(tensor.storage->identity);
  if (shadow.spoilt || std::ssize(shadow.values) != tensor.storage->size) {
    throw compiled::Uncompilable("uses indices or bits that depend on x");
  }
  Values values;
  values.reserve(tensor.numel());
  tensor.for_each_place([&](std::int64_t place) { values.push_back(shadow.values[place]); });
  return values;
}

Shadows::Shadow& Shadows::make(const Storage& storage) {
  if (storage.is_sparse()) throw compiled::Uncompilable("makes a sparse tensor of x");
  if (held_ > next_sweep_) {
    std::erase_if(shadows_, [](const auto& entry) { return entry.second.is_freed(); });
    held_ = 0;
    for (const auto& [identity, shadow] : shadows_) held_ += shadow.values.size() + 1;
    next_sweep_ = held_ + held_ / 2 + 1000;
  }
  if (!shadows_.contains(storage.identity)) {
    shadows_.emplace(storage.identity, Shadow{storage.watch()});
    held_ += storage.size + 1;
    tape_.require_room(static_cast<double>(held_) / 2);
  }
  Shadow& shadow = shadows_.at(storage.identity);
  shadow.values.resize(storage.size);
  return shadow;
}

void Shadows::cover(const Array& tensor) {
  if (covers(tensor)) return;
  Values present = read(Array::contiguous({tensor.storage->size}, tensor.storage));
  make(*tensor.storage).values = std::move(present);
}

void Shadows::write(const Array& tensor, const Values& values) {
  if (std::ssize(values) != tensor.numel())
    throw compiled::Uncompilable("has a result of an unexpected shape");
  Values& all = make(*tensor.storage).values;
  auto next = values.begin();
  tensor.for_each_place([&](std::int64_t place) { all[place] = *next++; });
}

void Shadows::spoil(const Array& tensor) { make(*tensor.storage).spoilt = true; }

}  // namespace pqqa::record
