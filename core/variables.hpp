#pragma once

#include <ATen/core/Tensor.h>

#include <functional>
#include <string_view>
#include <utility>

#include "pqqa/core/domain.hpp"
#include "pqqa/core/expression.hpp"

namespace pqqa {

/// The tensor that an energy sees, which can also hand out the domain's blocks by name.
/// With several blocks the tensor itself is all of them, flattened and side by side.
class Variables : public at::Tensor {
 public:
  Variables(at::Tensor x, Domain domain) : at::Tensor(std::move(x)), domain_(std::move(domain)) {}

  /// The block, in the shape that it would have as a domain of its own.
  [[nodiscard]] at::Tensor block(std::string_view name) const;

  using at::Tensor::operator[];
  template <std::size_t kSize>
  at::Tensor operator[](const char (&name)[kSize]) const {
    return block(name);
  }

 private:
  Domain domain_;
};

/// What the energy sees of `cells`.
Variables decode(const Domain& domain, const at::Tensor& cells);

}  // namespace pqqa
