#include "pqqa/core/autograd/measure.hpp"

#include <ATen/ops/tensor.h>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/run/terrain.hpp"

namespace pqqa {

Settings measure_settings(const Landscape& landscape, Control& control) {
  const Domain& domain = landscape.domain();
  const auto gradient = [&](const Cells& cells) {
    const at::Tensor flat = at::tensor(at::ArrayRef<double>(cells), at::kFloat).to(energy_device());
    const at::Tensor shaped = flat.view(cells_shape(domain, std::ssize(cells) / domain.cells()));
    return to_vector<double>(landscape.slope(shaped).gradient);
  };
  return measure_settings(
      Terrain{domain, gradient, landscape.is_constrained(), landscape.permutation_weight()},
      control);
}

}  // namespace pqqa
